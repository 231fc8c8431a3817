package apnum_test

import (
	"errors"
	"math/big"
	"regexp"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"golang.org/x/text/encoding/unicode"

	"github.com/bigspill/bigspill/apnum"
)

// cut puts separator after every width characters.
func cut(text string, width int, separator string) string {
	var pieces []string
	for piece := range slices.Chunk([]byte(text), width) {
		pieces = append(pieces, string(piece))
	}
	return strings.Join(pieces, separator)
}

func utf16(text string, order unicode.Endianness, bom unicode.BOMPolicy) string {
	encoded, _ := unicode.UTF16(order, bom).NewEncoder().String(text)
	return encoded
}

func TestTextAsPeopleHaveIt(t *testing.T) {
	eng := openEngine(t, nil)
	num, den := new(big.Int).Exp(big.NewInt(7), big.NewInt(400), nil), big.NewInt(33330)
	digits := num.String() // 339 of them
	plain := "-" + digits + "/33330"
	for name, text := range map[string]string{
		"a final newline":        plain + "\n\n",
		"CRLF and Ctrl-Z":        plain + "\r\n\x1a",
		"a byte-order mark":      "\ufeff" + plain,
		"UTF-16":                 utf16("# B\r\n"+plain+"\r\n", unicode.LittleEndian, unicode.UseBOM),
		"big-endian UTF-16":      utf16(plain, unicode.BigEndian, unicode.UseBOM),
		"unmarked UTF-16":        utf16(plain, unicode.LittleEndian, unicode.IgnoreBOM),
		"folded":                 cut(plain, 80, "\n") + "\n",
		"folded with CR":         cut(plain, 68, "\r"),
		"folded at the slash":    cut(plain, 31, "\n"),
		"wrapped by digits":      "-" + cut(digits, 50, "\r\n") + "\r\n/\r\n33330",
		"bc":                     cut(plain, 68, "\\\n"),
		"Mathematica":            cut(plain, 75, "\\\n \n>    "),
		"underscores":            "-" + cut(digits, 4, "_") + "/33_330",
		"thousands":              "-" + cut(digits, 3, " ") + " / 33 330",
		"thin spaces":            "-" + cut(digits, 3, "\u202f") + "/33330",
		"blocks of ten":          "-" + cut(cut(digits, 10, " "), 55, "\n") + "/33330",
		"blocks folded anywhere": cut("-"+cut(digits, 10, " "), 80, "\n") + "/33330",
		"a Unicode minus":        "\u2212" + plain[1:],
		"hexadecimal":            "-0x" + num.Text(16) + "/0X" + den.Text(16),
		"a title":                "Bernoulli number, k = 100\n=====\n\n" + plain,
		"a counting title":       "100th Bernoulli number\n" + plain,
		"a label":                "B_100 =\n" + cut(plain, 70, "\n"),
		"comments":               "# made by PARI 2.15\n  # 12\n" + plain + " # the end\n# 5\n",
	} {
		t.Run(name, func(t *testing.T) {
			wantValue(t, "ParseRat", plain)(eng.ParseRat(text, 0).Text(10))
			wantValue(t, "ReadRat", plain)(eng.ReadRat(iotest.OneByteReader(strings.NewReader(text)), 0).Text(10))
		})
	}
}

func TestRealTextIsExact(t *testing.T) {
	eng := openEngine(t, nil)
	for text, want := range map[string]string{
		"1.5 E-20": "1.5e-20", "1.5*^-20": "1.5e-20", "1.5e\u221220": "1.5e-20", "+.5": "1/2", "5.": "5", "0.E-38": "0",
		"-0": "0", "007": "7", "0x1.8p3": "12", "0b101": "5", "3.141 592 65": "3.14159265", "3.\n14159": "3.14159", "6/4": "3/2",
		"0e999999999999": "0",
	} {
		exact, _ := new(big.Rat).SetString(want)
		wantRat(t, text, eng.ParseRat(text, 0), exact)
	}
}

func TestBadTextIsRefusedWithItsPlace(t *testing.T) {
	eng := openEngine(t, nil)
	long := strings.Repeat("1234567890", 5)
	for text, want := range map[string]string{
		"":                               "line 1, column 1: the text is empty",
		"# nothing\n":                    "line 2, column 1: the text is empty",
		"4/3/2":                          "line 1, column 4: found '/'",
		"1/0":                            "line 1, column 3: the denominator is 0",
		"1/":                             "line 1, column 3: found the end",
		"12x4":                           "line 1, column 3: found 'x'",
		"hello\n":                        "line 1, column 1: 'h' starts no number",
		"x" + long + "\n" + long:         "line 1, column 1: found 'x'",
		"12xy4\n567":                     "line 1, column 3: found 'x'",
		"the value " + long + "\n" + "5": "line 1, column 1: found 't'",
		"1,234":                          "line 1, column 2: a comma is ambiguous",
		"1 2 3":                          "several numbers",
		"12 34":                          "several numbers",
		"100 20":                         "several numbers",
		"1.5 2.5":                        "several numbers",
		"123\t456":                       "several numbers",
		"123\n456\n789":                  "line 2, column 1: the lines look like a list",
		"1/2\n-3/4":                      "several numbers",
		long + "\n" + long + "1":         "several numbers",
		long + "\n\n" + long:             "several numbers",
		long + "\n123\n" + long:          "several numbers",
		"123\\\n":                        "the rest of the number",
		"1__2":                           "column 3",
		"0x10/10":                        "ambiguous",
		"1e":                             "exponent",
		"1e99999999999999999999":         "too large",
		"1e999999999999999999":           "too large",
		"--1":                            "column 2",
		"1\xff":                          "not UTF-8",
		".":                              "expected a digit",
	} {
		if err := eng.ParseRat(text, 0).Err(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", text, err, want)
		}
	}
	for _, text := range []string{"1.5", "1/2", "1e3", "0x10"} {
		if err := eng.ParseInt(text, 10).Err(); !errors.Is(err, apnum.ErrSyntax) {
			t.Errorf("%q as a decimal integer: %v", text, err)
		}
	}
	broken := errors.New("broken")
	if err := eng.ReadInt(iotest.ErrReader(broken), 10).Err(); !errors.Is(err, broken) {
		t.Errorf("a reader's error became %v", err)
	}
}

// Whatever is accepted must be the digits at the end of the text, in order.
func FuzzParseInt(f *testing.F) {
	for _, seed := range []string{"-12", "1 234 567", "1_2\\\n3", "Title\n5", "\ufeff7\r\n"} {
		f.Add(seed)
	}
	eng := openEngine(f, nil)
	comment, other := regexp.MustCompile(`(#|//)[^\r\n]*`), regexp.MustCompile(`[^0-9]`)
	f.Fuzz(func(t *testing.T, text string) {
		got, err := eng.ParseInt(text, 10).Abs().Text(10)
		if err != nil {
			if !errors.Is(err, apnum.ErrSyntax) {
				t.Fatal(err)
			}
			return
		}
		isUTF16, mayCount := strings.Contains(text, "\x00"), strings.ContainsAny(text, ":|([\t") || strings.Contains(text, "  ")
		if digits := other.ReplaceAllString(comment.ReplaceAllString(text, ""), ""); !isUTF16 && !mayCount && !strings.HasSuffix(digits, got) {
			t.Fatalf("read %s", got)
		}
	})
}
