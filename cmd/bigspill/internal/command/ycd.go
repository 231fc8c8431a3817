package command

// A .ycd file starts with its length, so its digits go to a spool first.

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/spf13/cobra"

	"github.com/bigspill/bigspill/cmd/bigspill/internal/digits"
	"github.com/bigspill/bigspill/cmd/internal/count"
)

func addYCDFlag(cmd *cobra.Command, places *count.Flag) {
	cmd.Flags().Var(places, "ycd-block", "write NAME.ycd as a set, \"NAME - 0.ycd\" and so on, with so many places in each")
}

// createRealOutput is createOutput for a result that may have places after a point,
// and so may go to a .ycd file, or to a set whose files have blockPlaces each.
func (s *session) createRealOutput(path string, base int, blockPlaces count.Flag) (*output, error) {
	switch f := formatOf(path); {
	case !f.ycd && blockPlaces > 0:
		return nil, usagef("--ycd-block needs an output that ends in .ycd")
	case !f.ycd:
		return s.openOutput(path, base)
	case f.lz4 || base != 0 && base != 10 && base != 16:
		return nil, usagef("a .ycd file is in base 10 or 16, and is not compressed further; use another extension")
	case blockPlaces > mostDigits:
		return nil, usagef("--ycd-block: %d is too large; give at most 2^50", blockPlaces)
	case blockPlaces > 0:
		path = digits.MemberName(path, 0)
	}
	out, err := s.openOutput(path, base)
	if err == nil {
		out.blockPlaces = int64(blockPlaces)
	}
	return out, err
}

// writeYCD finishes the output with the number whose text produce writes.
func (o *output) writeYCD(produce func(io.Writer) error) error {
	spool := o.s.eng.Store().NewSpool(o.s.eng.Context())
	defer spool.Release()
	if err := produce(spool); err != nil {
		return err
	}
	n, plain, err := digits.Plain("the result", spool.Contents(), o.base)
	if err != nil {
		return err
	}
	if !plain || !digits.FitsYCD(n) {
		return o.keepAsText(spool.Contents())
	}
	return o.writeBlocks(n)
}

// writeBlocks names the first file of a set last, so that it stands only if all do.
func (o *output) writeBlocks(n digits.Number) error {
	size := cmp.Or(o.blockPlaces, n.Places.Size())
	blocks := (n.Places.Size()-1)/size + 1
	write := func(to *output, id int64) error {
		return to.writeRaw(func(w io.Writer) error { return digits.WriteYCD(o.s.eng.Context(), w, n, size, id) })
	}
	for id := blocks - 1; id > 0; id-- {
		member, err := o.s.openOutput(digits.MemberName(o.path, id), o.base)
		if err == nil {
			err = write(member, id)
			member.discard()
		}
		if err != nil {
			return err
		}
	}
	stale := digits.MemberName(o.path, blocks)
	if _, err := os.Lstat(stale); err == nil && o.path == digits.MemberName(o.path, 0) {
		o.s.notef("warning: %s is left from another set, and would be read as a part of this one; move it away", stale)
	}
	return write(o, 0)
}

// keepAsText saves a result that no .ycd file can hold, and says where.
func (o *output) keepAsText(text io.Reader) error {
	path := o.path + ".txt"
	for _, err := os.Lstat(path); err == nil; _, err = os.Lstat(path) {
		path += ".txt"
	}
	kept, err := o.s.openOutput(path, o.base)
	if err == nil {
		defer kept.discard()
		err = kept.write(copyOf(text))
	}
	if err != nil {
		return errors.Join(digits.ErrNoYCD, err)
	}
	return usageError{fmt.Errorf("%w; the result is in %s instead", digits.ErrNoYCD, path)}
}

func copyOf(r io.Reader) func(io.Writer) error {
	return func(w io.Writer) error {
		_, err := io.Copy(w, r)
		return err
	}
}
