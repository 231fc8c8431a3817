package config

import (
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"golang.org/x/sys/cpu"
	"golang.org/x/text/encoding/unicode"
)

// isolate gives the test an empty directory, home and environment.
func isolate(t *testing.T) {
	t.Helper()
	dir := t.TempDir()
	t.Chdir(dir)
	for _, name := range []string{"HOME", "XDG_CONFIG_HOME", "AppData"} {
		t.Setenv(name, filepath.Join(dir, "home"))
	}
	for _, s := range settings {
		t.Setenv(strings.ToUpper(s.name), "")
		t.Setenv("BIGSPILL_"+strings.ToUpper(s.name), "")
	}
}

func write(t *testing.T, path, text string) {
	t.Helper()
	if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o700), os.WriteFile(path, []byte(text), 0o600)); err != nil {
		t.Fatal(err)
	}
}

func TestEachSourceBeatsTheWeakerOnes(t *testing.T) {
	isolate(t)
	home, _ := os.UserConfigDir()
	var sources Sources
	for i, step := range []struct {
		origin string
		add    func()
	}{
		{"home", func() { write(t, filepath.Join(home, "bigspill", "bigspill.ini"), "nprocessors=1") }},
		{"apfloat.ini:1", func() { write(t, "apfloat.ini", "NProcessors=2") }},
		{"bigspill.ini:2", func() { write(t, "bigspill.ini", "\nNPROCESSORS=3") }},
		{"mine.ini:1", func() { write(t, "mine.ini", "NProcessors=4"); sources.File = "mine.ini" }},
		{"variable NPROCESSORS", func() { t.Setenv("NPROCESSORS", "5") }},
		{"variable BIGSPILL_NPROCESSORS", func() { t.Setenv("BIGSPILL_NPROCESSORS", "6") }},
		{"flag --nprocessors", func() { sources.Flags = map[string]string{"nprocessors": "7"} }},
	} {
		step.add()
		c, report, err := sources.Load()
		if origin := report.Origins["NProcessors"]; err != nil || c.NProcessors != int64(i+1) || !strings.Contains(origin, step.origin) {
			t.Fatalf("%s: got %d from %q, %v", step.origin, c.NProcessors, origin, err)
		}
	}
}

func TestApfloatFile(t *testing.T) {
	path, _ := filepath.Abs("testdata/apfloat.ini")
	isolate(t)
	got, report, err := Sources{File: path}.Load()
	want := Default()
	want.Ramsize, want.Memorythreshold, want.Blocksize, want.NProcessors = 41943040, 131072, 65536, 1
	want.CacheL1size, want.CacheL2size, want.Cacheburst = 8192, 262144, 32
	if err != nil || got != want || strings.Contains(strings.Join(report.Warnings, ""), path) {
		t.Fatalf("got %+v, %v, %v", got, report.Warnings, err)
	}
}

func TestIniAsPeopleSaveIt(t *testing.T) {
	isolate(t)
	const plain = "; mine\n[memory]\n  RAMSIZE = \"64 MiB\" # enough\nblocksize:\t8KiB\nScratch='a#b\\'\n"
	encode := func(order unicode.Endianness, mark unicode.BOMPolicy) string {
		text, _ := unicode.UTF16(order, mark).NewEncoder().String(plain)
		return text
	}
	for _, text := range []string{
		plain, "\ufeff" + plain, strings.ReplaceAll(plain, "\n", "\r\n"), strings.ReplaceAll(plain, "\n", "\r"),
		encode(unicode.LittleEndian, unicode.UseBOM), encode(unicode.BigEndian, unicode.UseBOM),
		encode(unicode.LittleEndian, unicode.IgnoreBOM), encode(unicode.BigEndian, unicode.IgnoreBOM),
	} {
		write(t, "bigspill.ini", text)
		if c, err := Load(); err != nil || c.Ramsize != 64<<20 || c.Blocksize != 1024 || c.Scratch != `a#b\` {
			t.Errorf("%q gave %+v, %v", text, c, err)
		}
	}
}

func TestScratchMayStartWithATilde(t *testing.T) {
	isolate(t)
	home, _ := os.UserHomeDir()
	for text, want := range map[string]string{"~/tmp": home + "/tmp", "~": home, "~tmp": "~tmp"} {
		write(t, "bigspill.ini", "# caf\xe9\nScratch="+text)
		if c, err := Load(); err != nil || c.Scratch != want {
			t.Errorf("%s gave %q, %v", text, c.Scratch, err)
		}
	}
}

func TestBadValuesAreNamed(t *testing.T) {
	isolate(t)
	for text, want := range map[string]string{
		"\nRamsize=12":                       "bigspill.ini:2: Ramsize: \"12\" is not allowed; give 8388608 to",
		"Ramsize=1,5G":                       "1,5G",
		"Ramsize=-1":                         "-1",
		"NProcessors=2K":                     "1 to 4096 threads",
		"Scratch=donn\xe9es":                 "save the file as UTF-8",
		"Kernel=sse":                         "avx512",
		"Directio=maybe":                     "true or false",
		`Scratch="/x`:                        "stray quotes",
		`Scratch="/x":"/y"`:                  "stray quotes",
		"Kernel=" + strings.Repeat("x", 1e5): `xx…" is not allowed`,
		"Ramsize":                            "Name=value",
		strings.Repeat("#", 2<<20):           "too large",
	} {
		write(t, "bigspill.ini", text)
		if _, err := Load(); !errors.Is(err, ErrInvalid) || !strings.Contains(err.Error(), want) {
			t.Errorf("%.20q gave %v, want %q", text, err, want)
		}
	}
}

func TestWarnings(t *testing.T) {
	isolate(t)
	write(t, "bigspill.ini", "Ramsise=1G")
	t.Setenv("BLOCKSIZE", "K")
	c, report, err := Sources{}.Load()
	all := strings.Join(report.Warnings, "\n")
	if err != nil || c != Default() || !strings.Contains(all, "nearest is Ramsize") || !strings.Contains(all, "BLOCKSIZE") {
		t.Fatalf("got %+v, %q, %v", c, all, err)
	}
	t.Setenv("BIGSPILL_BLOCKSIZE", "K")
	if _, err := Load(); !errors.Is(err, ErrInvalid) {
		t.Fatalf("a bad prefixed variable gave %v", err)
	}
}

func TestSmallRamsizeIsWarnedOf(t *testing.T) {
	isolate(t)
	for ramsize, want := range map[string]bool{"39MiB": true, "40MB": true, "40MiB": false} {
		_, report, err := Sources{Flags: map[string]string{"ramsize": ramsize}}.Load()
		if got := strings.Contains(strings.Join(report.Warnings, ""), "from 40MiB"); err != nil || got != want {
			t.Errorf("%s gave %q, %v", ramsize, report.Warnings, err)
		}
	}
}

func TestCommentsAfterValues(t *testing.T) {
	isolate(t)
	for text, want := range map[string]string{
		"# none": defaultScratch(), "; none": defaultScratch(), "": defaultScratch(), `""`: defaultScratch(),
		`"/x"; fast`: "/x", `'/x'# "fast"`: "/x", `"/x #1" ; "y"`: "/x #1", "/x ; fast # y": "/x", "/x#1\t# y": "/x#1",
		"`/x`": "/x", `"""/x"""`: "/x", "/it's": "/it's",
	} {
		write(t, "bigspill.ini", "Scratch = "+text)
		if c, err := Load(); err != nil || c.Scratch != want {
			t.Errorf("%s gave %q, %v", text, c.Scratch, err)
		}
	}
}

// warningsOf leaves out the warning that the test's own directory may be in RAM.
func warningsOf(t *testing.T, flags map[string]string) (Config, string) {
	t.Helper()
	c, report, err := Sources{Flags: flags}.Load()
	if err != nil {
		t.Fatal(err)
	}
	return c, strings.Join(slices.DeleteFunc(report.Warnings, func(w string) bool { return strings.Contains(w, "in RAM") }), "\n")
}

func TestWarningsAreFew(t *testing.T) {
	isolate(t)
	write(t, "bigspill.ini", strings.Repeat("x", 1e4)+strings.Repeat("a=1\n", 250_000)+"Ramsize=9MiB")
	if _, all := warningsOf(t, nil); len(all) > 1500 || !strings.Contains(all, "249990 more") || !strings.Contains(all, "from 40MiB") {
		t.Errorf("%.2000s", all)
	}
}

func TestVariablesThatAreNotSettings(t *testing.T) {
	for variable, want := range map[string]string{
		"BLOCKSIZE=1k": "for df", "BLOCKSIZE=1MiB": "for df", "BIGSPILL_RAMSISE=1G": "nearest is BIGSPILL_RAMSIZE",
		"BIGSPILL_=1": "unknown setting",
	} {
		t.Run(variable, func(t *testing.T) {
			isolate(t)
			name, text, _ := strings.Cut(variable, "=")
			t.Setenv(name, text)
			if c, all := warningsOf(t, nil); c != Default() || !strings.Contains(all, want) {
				t.Errorf("got %+v, %q", c, all)
			}
		})
	}
}

func TestCostlySettingsAreWarnedOf(t *testing.T) {
	isolate(t)
	for flag, want := range map[string]bool{
		"maxblocksize=1024": true, "maxblocksize=1MiB": false, "blocksize=64": true, "blocksize=4KiB": false,
		"memorythreshold=1": true, "nttthreshold=1000000": true, "nttthreshold=2": false, "ssathreshold=1000000": true,
	} {
		name, text, _ := strings.Cut(flag, "=")
		if _, all := warningsOf(t, map[string]string{name: text}); strings.Contains(all, "flag --"+name) != want {
			t.Errorf("%s gave %q", flag, all)
		}
	}
}

func TestKernelsNeedBMI2(t *testing.T) {
	defer func(has bool) { cpu.X86.HasBMI2 = has }(cpu.X86.HasBMI2)
	cpu.X86.HasBMI2 = false
	if got := Kernels(); slices.Contains(got, KernelAVX2) || slices.Contains(got, KernelAVX512) {
		t.Error(got)
	}
}

func TestResolveKeepsWithinRamsize(t *testing.T) {
	c, err := Config{Ramsize: 40 << 20, Maxblocksize: 1 << 40, Memorythreshold: 1 << 40, Blocksize: 1 << 30}.Resolve()
	if err != nil || 8*max(c.Maxblocksize, c.Memorythreshold) > c.Budget() || 8*c.Blocksize > c.Budget()/64 || c.Kernel == KernelAuto {
		t.Fatalf("got %+v, %v", c, err)
	}
	if again, err := c.Resolve(); err != nil || again != c {
		t.Fatalf("resolving twice gave %+v, %v", again, err)
	}
	if _, err := (Config{Blocksize: -1}).Resolve(); !errors.Is(err, ErrInvalid) {
		t.Fatalf("a negative Blocksize gave %v", err)
	}
}
