package apnum

import (
	"context"
	"errors"
	"fmt"
	"io/fs"

	"github.com/bigspill/bigspill/apnum/internal/nat"
	"github.com/bigspill/bigspill/config"
	"github.com/bigspill/bigspill/storage"
)

// A zero value has no engine, and nor has what is unmarshalled into one. Such
// numbers are detached: they live on the Go heap and join the engine of any
// other operand. An operation on them alone gets an engine for that one call,
// with one thread and no scratch space.

func runDetached(operation func(c call)) error {
	cfg := config.Config{Ramsize: 1 << 30, NProcessors: 1, Scratch: "."}
	e, err := Open(context.Background(), cfg, WithFS(noScratch{storage.OS()}))
	if err != nil {
		return err
	}
	return errors.Join(e.runAs(nil, operation), e.Close())
}

func detach(x nat.Signed) Int {
	limbs := make([]uint64, x.Abs.Len())
	nat.Check(x.Abs.Span().Read(limbs, 0))
	if len(limbs) > longestShort {
		return Int{newValue(nil, x.Neg, rest{abs: nat.FromWords(limbs)})}
	}
	return new(value).set(short{limbs, x.Neg})
}

type noScratch struct{ storage.FS }

func (noScratch) MkdirAll(string, fs.FileMode) error {
	return fmt.Errorf("%w for a number that no Engine made", ErrTooLarge)
}
