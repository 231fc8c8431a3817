package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"maps"
	"math"
	"os"
	"slices"
	"strconv"
	"strings"

	"github.com/bigspill/bigspill/apnum"
	"github.com/bigspill/bigspill/cmd/internal/count"
	"github.com/bigspill/bigspill/config"
)

// A contest is one task, of a size N, that bigspill and some peers can all do.
type contest struct {
	name, about string
	sizes       []string // the default arguments
	ours        func(r *ring, eng *apnum.Engine) trial
	peers       []entrant
}

// An entrant is one program's way of doing the task.
type entrant struct {
	name    string
	quickTo uint64 // the largest N at which it runs unasked; 0 for any
	prepare func(r *ring) trial
}

type options struct {
	peers        []string
	threads      int
	settings     map[string]string
	spill, chart string
	rounds       int
	step         float64
}

func (c contest) peerNames() []string {
	var names []string
	for _, peer := range c.peers {
		names = append(names, peer.name)
	}
	return names
}

// hold runs the contest at each size, and prints a row as each ends.
func (c contest) hold(ctx context.Context, o options, args []string, out io.Writer) (err error) {
	sizes, err := parseSizes(args, o.step)
	if err != nil {
		return err
	}
	peers, err := c.choosePeers(o.peers)
	if err != nil {
		return err
	}
	engines, err := o.openEngines(ctx)
	defer func() {
		for _, eng := range engines {
			err = errors.Join(err, eng.Close())
		}
	}()
	if err != nil {
		return err
	}
	var field []entrant
	for i, eng := range engines {
		name := []string{"bigspill", "bigspill in " + o.spill}[i]
		field = append(field, entrant{name: name, prepare: func(r *ring) trial { return c.ours(r, eng) }})
	}
	field = append(field, peers...)

	table := newTable(out, c, engines[0].Config(), field)
	for _, n := range sizes {
		seconds, err := bout(field, n, o)
		if err != nil {
			return fmt.Errorf("%s at %d: %w", c.name, n, err)
		}
		table.add(n, seconds)
	}
	if o.chart != "" {
		return errors.Join(table.err, os.WriteFile(o.chart, table.chart(), 0o666))
	}
	return table.err
}

func (c contest) choosePeers(names []string) ([]entrant, error) {
	if len(names) == 0 {
		return c.peers, nil
	}
	var chosen []entrant
	for _, name := range names {
		if i := slices.Index(c.peerNames(), name); i >= 0 {
			chosen = append(chosen, entrant{name: name, prepare: c.peers[i].prepare})
		} else if name != "none" {
			return nil, fmt.Errorf("%s has no peer %q; it has %s", c.name, name, strings.Join(c.peerNames(), ", "))
		}
	}
	return chosen, nil
}

// openEngines opens bigspill's engine, and a second one for --spill.
func (o options) openEngines(ctx context.Context) ([]*apnum.Engine, error) {
	variants := []map[string]string{{}}
	if o.spill != "" {
		variants = append(variants, map[string]string{"ramsize": o.spill, "directio": "true"})
	}
	var engines []*apnum.Engine
	for _, variant := range variants {
		flags := map[string]string{"nprocessors": strconv.Itoa(o.threads)}
		maps.Copy(flags, o.settings)
		maps.Copy(flags, variant)
		cfg, _, err := config.Sources{Flags: flags}.Load()
		if err != nil {
			return engines, err
		}
		eng, err := apnum.Open(ctx, cfg)
		if err != nil {
			return engines, err
		}
		engines = append(engines, eng)
	}
	return engines, nil
}

// parseSizes reads counts, and ranges that it fills in equal ratios of about percent.
func parseSizes(args []string, percent float64) ([]uint64, error) {
	var sizes []uint64
	for _, arg := range args {
		first, last, isRange := strings.Cut(arg, "..")
		if !isRange {
			last = first
		}
		from, fromErr := count.Parse(first)
		to, toErr := count.Parse(last)
		if fromErr != nil || toErr != nil || from == 0 || to < from || !(percent >= 0.01) {
			return nil, fmt.Errorf("%q is no size or rising range; give the like of 1e6 or 1e4..1e7, and a positive --step", arg)
		}
		ratio := float64(to) / float64(from)
		steps := math.Ceil(math.Log(ratio)/math.Log1p(percent/100) - 1e-9)
		for i := range int(steps) {
			sizes = append(sizes, uint64(math.Round(float64(from)*math.Pow(ratio, float64(i)/steps))))
		}
		sizes = append(sizes, to)
	}
	return slices.Compact(sizes), nil
}
