package apnum_test

import (
	"context"
	"io"
	"strings"
	"sync"
	"testing"

	"github.com/bigspill/bigspill/apnum"
	"github.com/bigspill/bigspill/config"
	"github.com/bigspill/bigspill/storage"
)

// A stuck stream blocks in its first call, and when let go uses all of its argument.
type stuck struct {
	entered *sync.WaitGroup
	let     <-chan struct{}
	left    chan<- bool
}

func (s stuck) Write(p []byte) (int, error) { return s.Read(p) }

func (s stuck) Read(p []byte) (int, error) {
	s.entered.Done()
	<-s.let
	clear(p)
	s.left <- true
	return len(p), nil
}

func TestCloseAbandonsBlockedStreams(t *testing.T) {
	for want, stop := range map[error]func(*apnum.Engine, context.CancelFunc){
		apnum.ErrClosed:  func(eng *apnum.Engine, _ context.CancelFunc) { _ = eng.Close() },
		context.Canceled: func(_ *apnum.Engine, cancel context.CancelFunc) { cancel() },
	} {
		owner := openEngine(t, nil)
		ctx, cancel := context.WithCancel(t.Context())
		eng := owner.WithContext(ctx)
		x, z := eng.Int(3).Pow(20000), eng.ParseComplex("1.5+2i", 10, 64)
		operations := map[string]func(s stuck) error{
			"Int.WriteText":     func(s stuck) error { return x.WriteText(s, 10) },
			"Rat.WriteText":     func(s stuck) error { return x.Neg().Rat().WriteText(s, 10) },
			"Complex.WriteText": func(s stuck) error { return z.WriteText(s, 10) },
			"WriteLayout":       func(s stuck) error { return z.WriteLayout(s, apnum.Layout{}) },
			"WriteBinary":       func(s stuck) error { return x.WriteBinary(s) },
			"WritePi":           func(s stuck) error { return eng.WritePi(s, apnum.PiDigits{Count: 10}) },
			"ReadInt":           func(s stuck) error { return eng.ReadInt(s, 10).Err() },
			"ReadFloat":         func(s stuck) error { return eng.ReadFloat(s, 10, 64).Err() },
			"ReadComplex":       func(s stuck) error { return eng.ReadComplex(s, 10, 64).Err() },
			"ReadNumber":        func(s stuck) error { return errorOf(eng.ReadNumber(s, 10)) },
			"ReadNumber of a file": func(s stuck) error {
				return errorOf(eng.ReadNumber(io.MultiReader(strings.NewReader(storage.RecordMagic), s), 10))
			},
		}
		var entered, returned sync.WaitGroup
		let, left := make(chan struct{}), make(chan bool)
		entered.Add(len(operations))
		for name, operation := range operations {
			returned.Go(func() { wantError(t, name, operation(stuck{&entered, let, left}), want) })
		}
		entered.Wait()
		stop(owner, cancel)
		returned.Wait()
		cancel()
		close(let)
		for range operations {
			<-left
		}
	}
}

type panickingWriter struct{}

func (panickingWriter) Write([]byte) (int, error) { panic("mine") }

func TestAWritersPanicReachesItsCaller(t *testing.T) {
	defer func() {
		if got := recover(); got != "mine" {
			t.Errorf("recovered %v", got)
		}
	}()
	_ = openEngine(t, nil).Int(1).WriteText(panickingWriter{}, 10)
}

// With one turn, the reader would otherwise keep it from the writer that it waits for.
func TestConcurrentEndsOfPipesShareOneTurn(t *testing.T) {
	eng := openEngine(t, func(cfg *config.Config) { cfg.Ramsize, cfg.NProcessors = 8<<20, 1 })
	x := eng.Int(3).Pow(50000)
	var all sync.WaitGroup
	for _, write := range []func(io.Writer) error{x.WriteBinary, func(w io.Writer) error { return x.WriteText(w, 10) }} {
		r, w := io.Pipe()
		all.Go(func() { w.CloseWithError(write(w)) })
		all.Go(func() {
			y, err := eng.ReadNumber(r, 10)
			if err != nil || y.String() != x.String() {
				t.Errorf("read another number, or %v", err)
			}
		})
	}
	all.Wait()
}
