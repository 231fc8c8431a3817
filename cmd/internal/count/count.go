// Package count reads whole numbers as people type them on a command line.
package count

import (
	"errors"
	"fmt"
	"math/bits"
	"regexp"
	"strconv"
	"strings"
)

var (
	plain      = regexp.MustCompile(`^(\d+(_\d+)*|[1-9]\d{0,2}(,\d{3})+)$`)
	scientific = regexp.MustCompile(`^(\d+)(?:\.(\d+))?[eE]\+?(\d+)$`)
	power      = regexp.MustCompile(`^(?:(\d+)\*)?(\d+)\^(\d+)$`)

	errMalformed = errors.New("is not a whole number; write it like 1000000, 1e6, 10^6 or 1_000_000")
	errNegative  = errors.New("is negative; give 0 or more")
	errTooLarge  = errors.New("is too large; give less than 2^64")
)

// Parse reads 1000000, 1_000_000, 1,000,000, 1e6, 2.5e6, 10^6 or 3*10^6, exactly.
func Parse(text string) (uint64, error) {
	text = strings.TrimSpace(text)
	magnitude, negative := strings.CutPrefix(strings.Replace(text, "−", "-", 1), "-")
	n, err := parse(magnitude)
	if negative && err != errMalformed {
		err = errNegative
	}
	if err != nil {
		return 0, fmt.Errorf("%.40q %w", text, err)
	}
	return n, nil
}

func parse(text string) (uint64, error) {
	if plain.MatchString(text) {
		return scaled(strings.NewReplacer("_", "", ",", "").Replace(text), 1, 0)
	}
	if m := scientific.FindStringSubmatch(text); m != nil {
		fraction := strings.TrimRight(m[2], "0")
		exponent := saturated(m[3])
		if exponent < uint64(len(fraction)) {
			return 0, errMalformed
		}
		return scaled(m[1]+fraction, 10, exponent-uint64(len(fraction)))
	}
	if m := power.FindStringSubmatch(text); m != nil {
		base, err := strconv.ParseUint(m[2], 10, 64)
		if err != nil {
			return 0, errTooLarge
		}
		if m[1] == "" {
			m[1] = "1"
		}
		return scaled(m[1], base, saturated(m[3]))
	}
	return 0, errMalformed
}

// saturated reads an exponent. Past 128, all of them act alike.
func saturated(digits string) uint64 {
	n, _ := strconv.ParseUint(digits, 10, 64) // the largest value on overflow
	return min(n, 128)
}

// scaled returns digits · base^exponent.
func scaled(digits string, base, exponent uint64) (uint64, error) {
	n, err := strconv.ParseUint(digits, 10, 64)
	if err != nil {
		return 0, errTooLarge
	}
	for range exponent {
		var overflow uint64
		if overflow, n = bits.Mul64(n, base); overflow != 0 {
			return 0, errTooLarge
		}
	}
	return n, nil
}

// A Flag is a count as the value of a command-line flag.
type Flag uint64

// Set implements pflag.Value.
func (f *Flag) Set(text string) error {
	n, err := Parse(text)
	*f = Flag(n)
	return err
}

func (f *Flag) String() string { return strconv.FormatUint(uint64(*f), 10) }

// Type names the value in help texts.
func (*Flag) Type() string { return "count" }
