package config

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/agnivade/levenshtein"
	"github.com/dustin/go-humanize"
)

// A setting ties a name to a field of Config.
type setting struct {
	name    string
	help    string
	apfloat bool // apfloat has it too, so the unprefixed variable is read
	field   func(*Config) field
}

// A field is one value of a Config, seen as text.
type field interface {
	fmt.Stringer
	set(text string) error
	check() error // accepts the zero value
}

const mostWords = 1 << 47

var settings = []setting{
	{"Ramsize", "memory limit, in bytes or with a unit such as 256MiB", true,
		func(c *Config) field { return amount{&c.Ramsize, inBytes, 8 << 20, 8 * mostWords} }},
	{"Memorythreshold", "mantissas of more words than this live on disk", true,
		func(c *Config) field { return amount{&c.Memorythreshold, inWords, 1, mostWords} }},
	{"Blocksize", "words per disk transfer", true,
		func(c *Config) field { return amount{&c.Blocksize, inWords, 8, 1 << 30} }},
	{"Maxblocksize", "words of workspace for transforms", true,
		func(c *Config) field { return amount{&c.Maxblocksize, inWords, 1024, mostWords} }},
	{"CacheL1size", "bytes of level-1 data cache per core", true,
		func(c *Config) field { return amount{&c.CacheL1size, inBytes, 512, 1 << 30} }},
	{"CacheL2size", "bytes of level-2 cache per core", true,
		func(c *Config) field { return amount{&c.CacheL2size, inBytes, 2048, 1 << 32} }},
	{"Cacheburst", "bytes in a cache line", true,
		func(c *Config) field { return amount{&c.Cacheburst, inBytes, 8, 1024} }},
	{"NProcessors", "threads", true,
		func(c *Config) field { return amount{&c.NProcessors, inThreads, 1, 4096} }},
	{"Scratch", "directory for scratch files, or several joined by " + listSeparator, false,
		func(c *Config) field { return directories{&c.Scratch} }},
	{"Directio", "bypass the page cache for scratch files", false,
		func(c *Config) field { return toggle{&c.Directio} }},
	{"Diskrate", "bytes a second that one scratch disk moves, such as 500MB/s", false,
		func(c *Config) field { return amount{&c.Diskrate, inRate, 1e5, 1e13} }},
	{"Kernel", "vector routines: auto, avx512, avx2, avx512f, neon or generic", false,
		func(c *Config) field {
			return choice[Kernel]{&c.Kernel, []Kernel{KernelAuto, KernelAVX512, KernelAVX2, KernelAVX512F, KernelNEON, KernelGeneric}}
		}},
	{"Multiply", "method for large products: auto, ntt or ssa", false,
		func(c *Config) field {
			return choice[Multiply]{&c.Multiply, []Multiply{MultiplyAuto, MultiplyNTT, MultiplySSA}}
		}},
	{"Karatsubathreshold", "words from which Karatsuba's method multiplies", false,
		func(c *Config) field { return amount{&c.Karatsubathreshold, inWords, 4, 1 << 10} }},
	{"Toomthreshold", "words from which Toom's method multiplies", false,
		func(c *Config) field { return amount{&c.Toomthreshold, inWords, 16, 1 << 20} }},
	{"Nttthreshold", "words from which transforms multiply", false,
		func(c *Config) field { return amount{&c.Nttthreshold, inWords, 2, 1 << 20} }},
	{"Ssathreshold", "words from which Schönhage–Strassen multiplies, where it is used", false,
		func(c *Config) field { return amount{&c.Ssathreshold, inWords, 16, 1 << 20} }},
}

// apfloatThreshold is apfloat's spelling of Memorythreshold.
const apfloatThreshold = "Memorytreshold"

// spellings returns the names that s answers to, the preferred one last.
func (s setting) spellings() []string {
	if s.name == "Memorythreshold" {
		return []string{apfloatThreshold, s.name}
	}
	return []string{s.name}
}

func findSetting(name string) (setting, bool) {
	for _, s := range settings {
		if slices.ContainsFunc(s.spellings(), func(n string) bool { return strings.EqualFold(n, name) }) {
			return s, true
		}
	}
	return setting{}, false
}

func nearestName(name string) string {
	name = strings.ToLower(fmt.Sprintf("%.40s", name))
	distance := func(s setting) int { return levenshtein.ComputeDistance(name, strings.ToLower(s.name)) }
	return slices.MinFunc(settings, func(a, b setting) int { return distance(a) - distance(b) }).name
}

func unknownName(name string) string {
	return fmt.Sprintf("unknown setting %s; the nearest is %s", quote(name), nearestName(name))
}

// quote returns the start of a user's text, for a message.
func quote(text string) string {
	if start := fmt.Sprintf("%.40s", text); len(start) < len(text) {
		text = start + "…"
	}
	return strconv.Quote(text)
}

// A Setting describes one field of a Config to a person.
type Setting struct {
	Name  string
	Help  string
	Value string // as an ini file would give it
	Bytes int64  // the value in bytes, if it is a size
}

// Settings lists the fields of c.
func (c Config) Settings() []Setting {
	list := make([]Setting, len(settings))
	for i, s := range settings {
		f := s.field(&c)
		list[i] = Setting{Name: s.name, Help: s.help, Value: f.String()}
		if a, ok := f.(amount); ok {
			list[i].Bytes = *a.value * a.unit.bytes
		}
	}
	return list
}

// A unit is what a bare number counts.
type unit struct {
	name  string
	bytes int64 // 0 if it is no size
}

var (
	inBytes   = unit{"bytes", 1}
	inWords   = unit{"words", 8}
	inRate    = unit{"bytes a second", 1}
	inThreads = unit{"threads", 0}
)

type amount struct {
	value       *int64
	unit        unit
	least, most int64
}

var (
	bareNumber = regexp.MustCompile(`^(\d+|\d{1,3}([,_]\d{3})+)$`)
	withUnit   = regexp.MustCompile(`(?i)^\d+(\.\d+)?\s*([kmgtp]i?b?|b)$`)
)

func (a amount) String() string { return strconv.FormatInt(*a.value, 10) }

func (a amount) set(text string) error {
	n, ok := a.parse(strings.TrimSpace(text))
	if !ok || n < a.least || n > a.most {
		return a.refuse(text)
	}
	*a.value = n
	return nil
}

func (a amount) parse(text string) (int64, bool) {
	if a.unit == inRate {
		text = strings.TrimSuffix(text, "/s")
	}
	if bareNumber.MatchString(text) {
		n, err := strconv.ParseInt(strings.NewReplacer(",", "", "_", "").Replace(text), 10, 64)
		return n, err == nil
	}
	if a.unit.bytes == 0 || !withUnit.MatchString(text) {
		return 0, false
	}
	n, err := humanize.ParseBytes(text)
	return int64(n / uint64(a.unit.bytes)), err == nil
}

func (a amount) check() error {
	if n := *a.value; n != 0 && (n < a.least || n > a.most) {
		return a.refuse(a.String())
	}
	return nil
}

func (a amount) refuse(text string) error {
	hint := ""
	if a.unit.bytes != 0 {
		hint = fmt.Sprintf(", or %s to %s with a unit",
			humanize.IBytes(uint64(a.least*a.unit.bytes)), humanize.IBytes(uint64(a.most*a.unit.bytes)))
	}
	return fmt.Errorf("%s is not allowed; give %d to %d %s%s", quote(text), a.least, a.most, a.unit.name, hint)
}

type toggle struct{ value *bool }

func (t toggle) String() string { return strconv.FormatBool(*t.value) }
func (t toggle) check() error   { return nil }

func (t toggle) set(text string) error {
	switch strings.ToLower(strings.TrimSpace(text)) {
	case "true", "yes", "on", "1":
		*t.value = true
	case "false", "no", "off", "0":
		*t.value = false
	default:
		return fmt.Errorf("%s is not allowed; give true or false", quote(text))
	}
	return nil
}

type choice[T ~string] struct {
	value   *T
	allowed []T
}

func (c choice[T]) String() string { return string(*c.value) }

func (c choice[T]) set(text string) error {
	v := T(strings.ToLower(strings.TrimSpace(text)))
	if !slices.Contains(c.allowed, v) {
		return c.refuse(text)
	}
	*c.value = v
	return nil
}

func (c choice[T]) check() error {
	if *c.value != "" && !slices.Contains(c.allowed, *c.value) {
		return c.refuse(c.String())
	}
	return nil
}

func (c choice[T]) refuse(text string) error {
	return fmt.Errorf("%s is not allowed; give one of %v", quote(text), c.allowed)
}
