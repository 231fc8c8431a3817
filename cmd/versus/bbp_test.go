package main

import (
	"io"
	"os"
	"path/filepath"
	"testing"

	"github.com/bigspill/bigspill/cmd/versus/internal/arb"
)

func TestBBPSeesOneWrongDecimal(t *testing.T) {
	path, text := filepath.Join(t.TempDir(), "pi.txt"), []byte(arb.Pi(20000, 1))
	for _, wrong := range []bool{false, true} {
		if wrong {
			text[1000] ^= 1
		}
		root := rootCommand()
		root.SetArgs([]string{"bbp", path, "--set", "scratch=" + t.TempDir()})
		root.SetOut(io.Discard)
		if err := os.WriteFile(path, text, 0o600); err != nil {
			t.Fatal(err)
		}
		if err := root.ExecuteContext(t.Context()); (err != nil) != wrong {
			t.Errorf("with a wrong digit: %t, got %v", wrong, err)
		}
	}
}
