package command

import (
	"errors"
	"io"
	"strings"
	"testing"
)

func TestSecondAttemptWritesOnlyTheRest(t *testing.T) {
	var out strings.Builder
	once := newOnceWriter(&out)
	attempt := func(pieces ...string) error {
		w := once.rewound()
		for _, piece := range pieces {
			if n, err := io.WriteString(w, piece); err != nil || n != len(piece) {
				return errors.Join(err, io.ErrShortWrite)
			}
		}
		return nil
	}
	if err := errors.Join(attempt("3.", "141"), attempt("3"), attempt("3.1", "4159", "26")); err != nil || out.String() != "3.1415926" {
		t.Errorf("wrote %q, %v", out.String(), err)
	}
	if err := attempt("3.1415", "92753"); !errors.Is(err, errOutputDiffers) || out.String() != "3.1415926" {
		t.Errorf("wrote %q, %v", out.String(), err)
	}
}
