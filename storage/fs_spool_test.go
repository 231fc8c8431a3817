package storage

import (
	"bytes"
	"io"
	"math/rand/v2"
	"testing"

	"pgregory.net/rapid"

	"github.com/bigspill/bigspill/config"
)

func TestASpoolGivesBackAnyPart(t *testing.T) {
	s, data := open(t, config.Config{Memorythreshold: spoolWords}, nil), make([]byte, 1<<18)
	_, _ = rand.NewChaCha8([32]byte{}).Read(data)
	rapid.Check(t, func(r *rapid.T) {
		spool, size := s.NewSpool(t.Context()), 0
		defer spool.Release()
		for _, n := range rapid.SliceOfN(rapid.SampledFrom([]int{0, 1, 13, 1<<16 - 1, 1 << 16}), 0, 4).Draw(r, "writes") {
			_, err := spool.Write(data[size : size+n])
			check(r, err)
			size += n
		}
		from := rapid.IntRange(0, size).Draw(r, "from")
		to := rapid.IntRange(from, size).Draw(r, "to")
		got, err := io.ReadAll(io.NewSectionReader(spool.Contents(), int64(from), int64(to-from)))
		if err != nil || !bytes.Equal(got, data[from:to]) || spool.Contents().Size() != int64(size) {
			r.Fatalf("got %d bytes, %v", len(got), err)
		}
	})
}
