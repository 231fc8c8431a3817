package digits

import (
	"bytes"
	"errors"
	"io"
	"math/big"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/iotest"

	"pgregory.net/rapid"

	"github.com/bigspill/bigspill/apnum"
)

func plainOf(t rapid.TB, text string, base int) Number {
	n, plain, err := Plain("text", sectionOf(text), base)
	if !plain || err != nil {
		t.Fatalf("%.40q is not plain: %v", text, err)
	}
	return n
}

func textOf(t rapid.TB, r io.Reader) string {
	text, err := io.ReadAll(r)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

func drawDigits(t *rapid.T, base, most int) string {
	return rapid.StringOfN(rapid.RuneFrom([]rune(alphabet[:base])), 1, most, -1).Draw(t, "digits")
}

func TestQuestionsAgainstBigAndStrings(t *testing.T) {
	rapid.Check(t, func(r *rapid.T) {
		base := rapid.SampledFrom([]int{2, 10, 16, 36}).Draw(r, "base")
		whole, places, pattern := drawDigits(r, base, 30), drawDigits(r, base, 300), drawDigits(r, base, 3)
		n := plainOf(r, "-"+strings.ToUpper(whole)+"."+places+"\r\n", base)
		want, _ := new(big.Int).SetString(whole+places, base)
		if hash, err := Hash(t.Context(), n.All(), base); err != nil || hash != want.Mod(want, big.NewInt(1<<61-1)).Uint64() {
			r.Errorf("hash %d, %v", hash, err)
		}
		if at, err := Find(t.Context(), iotest.OneByteReader(n.Counted()), []byte(pattern)); err != nil || at != int64(strings.Index(places, pattern)) {
			r.Errorf("found at %d, %v", at, err)
		}
		if counts, err := Frequencies(t.Context(), n.Counted(), base); err != nil || counts[1] != int64(strings.Count(places, "1")) {
			r.Errorf("counts %v, %v", counts, err)
		}
		if got := textOf(r, n.Text()); got != "-"+whole+"."+places {
			r.Errorf("text %s", got)
		}
	})
}

func TestWhatIsNotPlain(t *testing.T) {
	for _, text := range []string{"", "-", "\n", ".5", "1 2", "1.2.3", "1/3", "1.5e3", "3.14\n15", "+1", "0x1", "pi=3.1"} {
		if _, plain, err := Plain("text", sectionOf(text), 10); plain || err != nil {
			t.Errorf("%q is plain, or %v", text, err)
		}
	}
}

// sevens is "3.777…" of any length, with a flaw at one byte. It counts what is read.
type sevens struct{ flaw, read int64 }

func (s *sevens) ReadAt(p []byte, off int64) (int, error) {
	s.read += int64(copy(p, bytes.Repeat([]byte{'7'}, len(p))))
	for at, c := range map[int64]byte{0: '3', 1: '.', s.flaw: '\n'} {
		if off <= at && at < off+int64(len(p)) {
			p[at-off] = c
		}
	}
	return len(p), nil
}

func TestAPlaceInAHugeTextIsFoundBySeeking(t *testing.T) {
	text := &sevens{flaw: 5e14}
	n, plain, err := Plain("text", io.NewSectionReader(text, 0, 1e15+2), 10)
	if !plain || err != nil || n.Places.Size() != 1e15 || textOf(t, Part(n.Places, 9e14, 3)) != "777" || text.read > 1<<20 {
		t.Fatalf("plain %t, %v, after %d bytes", plain, err, text.read)
	}
	if _, err := io.ReadAll(Part(n.Places, 5e14-9, 20)); !errors.Is(err, apnum.ErrSyntax) {
		t.Errorf("the flaw gave %v", err)
	}
}

func readSet(path string) (string, error) {
	file, err := os.ReadFile(path)
	if err != nil {
		return "", err
	}
	set, err := OpenSet(path, sectionOf(string(file)))
	if err != nil {
		return "", err
	}
	text, err := io.ReadAll(set.Text())
	return string(text), errors.Join(err, set.Close())
}

func writeSet(t *testing.T, n Number, blocksize int64) (paths []string) {
	dir := t.TempDir()
	for id := int64(0); id*blocksize < n.Places.Size(); id++ {
		var file bytes.Buffer
		paths = append(paths, MemberName(filepath.Join(dir, "x.ycd"), id))
		if err := errors.Join(WriteYCD(t.Context(), &file, n, blocksize, id), os.WriteFile(paths[id], file.Bytes(), 0o600)); err != nil {
			t.Fatal(err)
		}
	}
	return paths
}

func TestSetsRoundTrip(t *testing.T) {
	rapid.Check(t, func(r *rapid.T) {
		base := rapid.SampledFrom([]int{10, 16}).Draw(r, "base")
		want := drawDigits(r, base, 3) + "." + drawDigits(r, base, 200)
		paths := writeSet(t, plainOf(r, want, base), rapid.Int64Range(15, 60).Draw(r, "blocksize"))
		if got, err := readSet(rapid.SampledFrom(paths).Draw(r, "member")); got != want || err != nil {
			r.Fatalf("got %s, %v", got, err)
		}
	})
}

const (
	pi = "3.14159265358979323846264338327950288419716939937510"
	// The last 20 of 50 places, in blocks of 30: 5028841971693993751 and 0, left-aligned.
	lastBlock = "#Compressed Digit File\r\n\r\nFileVersion:\t1.1.0\r\n\r\nBase:\t10\r\n\r\nFirstDigits:\t" + pi +
		"\r\n\r\nTotalDigits:\t50\r\n\r\nBlocksize:\t30\r\nBlockID:\t1\r\n\r\nEndHeader\r\n\r\n\x00" +
		"\x17\x3f\x65\x1a\x21\x09\xca\x45" + "\x00\x00\x00\x00\x00\x00\x00\x00"
)

func TestTheLayoutAndItsDamage(t *testing.T) {
	paths := writeSet(t, plainOf(t, pi, 10), 30)
	if got, _ := os.ReadFile(paths[1]); string(got) != lastBlock {
		t.Fatalf("wrote %q", got)
	}
	change := func(old, new string) string { return strings.Replace(lastBlock, old, new, 1) }
	body := len(lastBlock) - 16
	for file, want := range map[string]string{
		lastBlock[:body+8] + "\xff\xff\xff\x00\x00\x00\x00\x00" + strings.Repeat("\xee", 4096): "", // spare digits and padding
		lastBlock[:len(lastBlock)-1]:                  "cut short, with 19 of its 20 places",
		lastBlock[:body-1]:                            "no whole .ycd header",
		lastBlock[:body] + strings.Repeat("\xff", 16): "place 31 is no 19 digits",
		change("Base:\t10", "Base:\t8"):               "Base is 8",
		change("size:\t30", "size:\t-30"):             "no sound Blocksize",
		change("ID:\t1", "ID:\t2"):                    "no places",
		change("ID:\t1", "ID:\t0"):                    "first places are not",
		change("3.14", "2.71"):                        "does not fit",
		change("1.1.0", "2.0.0"):                      "FileVersion",
	} {
		if err := os.WriteFile(paths[1], []byte(file), 0o600); err != nil {
			t.Fatal(err)
		}
		got, err := readSet(paths[0])
		if want == "" && (got != pi || err != nil) || want != "" && (!errors.Is(err, apnum.ErrCorrupt) || !strings.Contains(err.Error(), want)) {
			t.Errorf("got %s, %v; want %q", got, err, want)
		}
	}
}

func TestOnlyTheFilesThatAreReadMustBeThere(t *testing.T) {
	set, err := OpenSet(filepath.Join(t.TempDir(), "pi - 1.ycd"), sectionOf(lastBlock))
	if err != nil || textOf(t, Part(set.Places, 45, 9)) != "37510" {
		t.Fatal(err)
	}
	if _, err := io.ReadAll(set.Text()); !errors.Is(err, apnum.ErrCorrupt) || !strings.Contains(err.Error(), "pi - 0.ycd") {
		t.Error(err)
	}
}
