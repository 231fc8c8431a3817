package count

import (
	"errors"
	"testing"
)

func TestParse(t *testing.T) {
	for want, spellings := range map[uint64][]string{
		0:         {"0", "0e99999999999999999999999", "0^5"},
		1:         {"1", "1e0", "7^0", "1^99999999999999999999999", "1.000e0"},
		1e6:       {"1000000", "1e6", "1E+6", "10^6", "1_000_000", "1,000,000", " 1000000 ", "0.1e7"},
		2500000:   {"2.5e6", "2.50e6", "25*10^5"},
		1e18 + 10: {"1.00000000000000001e18"},
		1<<64 - 1: {"18446744073709551615"},
	} {
		for _, text := range spellings {
			if got, err := Parse(text); got != want || err != nil {
				t.Errorf("Parse(%q) = %d, %v; want %d", text, got, err, want)
			}
		}
	}
}

func TestParseRefuses(t *testing.T) {
	for want, spellings := range map[error][]string{
		errMalformed: {"", "x", "1.5", "1.000", "1,00", "0,100", "1,0000", "1e-3", "1.25e1", "_1", "1__0", "0x10", "1 000", "-x", "2^3^2"},
		errNegative:  {"-1", "−1e6", "-1e30"},
		errTooLarge:  {"18446744073709551616", "2^64", "2e19", "1e99999999999999999999999", "99999999999999999999^1"},
	} {
		for _, text := range spellings {
			if got, err := Parse(text); !errors.Is(err, want) {
				t.Errorf("Parse(%q) = %d, %v; want an error that it %v", text, got, err, want)
			}
		}
	}
}
