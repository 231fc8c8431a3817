package config

import (
	"errors"
	"os"
	"slices"
	"strings"
	"testing"
)

func TestScratchIsAList(t *testing.T) {
	isolate(t)
	native := strings.NewReplacer(":", listSeparator).Replace
	home, _ := os.UserHomeDir()
	for _, dir := range []string{"x:y", "p:q:r", " spaced"} {
		if err := os.Mkdir(native(dir), 0o700); err != nil {
			t.Fatal(err)
		}
	}
	for text, want := range map[string]string{
		"a":             "a",
		"a:b":           "a|b",
		":a:: b :./a/":  "a|b",
		"~/a:~/b":       home + "/a|" + home + "/b",
		"x:y":           "x:y",
		"x:y/new":       "x:y/new",
		"a:x:y:p:q:r:b": "a|x:y|p:q:r|b",
		"p:q":           "p|q",
		" spaced":       " spaced",
	} {
		c, _, err := Sources{Flags: map[string]string{"scratch": native(text)}}.Load()
		if !strings.HasPrefix(text, "~") {
			want = native(want)
		}
		if got := c.ScratchDirs(); err != nil || !slices.Equal(got, strings.Split(want, "|")) {
			t.Errorf("%q gave %q, %v", text, got, err)
		}
	}
	for _, text := range []string{":", strings.Repeat("a:", 1<<16)} {
		if _, _, err := (Sources{Flags: map[string]string{"scratch": native(text)}}).Load(); !errors.Is(err, ErrInvalid) {
			t.Errorf("%.20q gave %v", text, err)
		}
	}
}

func TestDiskrate(t *testing.T) {
	isolate(t)
	for text, want := range map[string]int64{"": 500e6, "200MB": 200e6, "1.5 GB/s": 1.5e9, "2GiB/s": 2 << 30, "7000000": 7e6} {
		t.Setenv("BIGSPILL_DISKRATE", text)
		c, err := Load()
		if err == nil {
			c, err = c.Resolve()
		}
		if err != nil || c.Diskrate != want {
			t.Errorf("%q gave %d, %v", text, c.Diskrate, err)
		}
	}
}
