package apnum_test

import (
	"encoding"
	"encoding/json"
	"errors"
	"fmt"
	"math/big"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/bigspill/bigspill/apnum"
)

const piDecimals = "1415926535897932384626433832795028841971693993751058209749445923078164062862089986280348253421170679"

// readParts returns the exact parts of a number's text, as "re im".
func readParts(eng *apnum.Engine, text string) (string, error) {
	re, im := eng.ReadRatParts(strings.NewReader(text), 0)
	return fmt.Sprint(re, " ", im), re.Err()
}

// exactParts is what readParts should give for one or two plain numbers.
func exactParts(plain string) string {
	re, im, _ := strings.Cut(plain+" 0", " ")
	x, _ := new(big.Rat).SetString(re)
	y, _ := new(big.Rat).SetString(strings.Fields(im)[0])
	return x.RatString() + " " + y.RatString()
}

func TestLabelsAndOtherProgramsText(t *testing.T) {
	eng := openEngine(t, nil)
	for text, plain := range map[string]string{
		"Pi=3.\n" + cut(piDecimals, 50, "\n") + "\n":    "3." + piDecimals,
		"π ≈ 3. \r\n\r\n" + cut(piDecimals, 50, "\r\n"): "3." + piDecimals,
		"Pi is 3.\n14159":                                            "3.14159",
		"Bernoulli(12) = -691/\n2730\n":                              "-691/2730",
		"The 12th Bernoulli number: -\n691/2730":                     "-691/2730",
		"sqrt(2) = 1.41421356237309504880\n16887242096980785696\n":   "1.4142135623730950488016887242096980785696",
		"? bernfrac(12)\ntime = 1 ms.\n%1 = -691/2730\n":             "-691/2730",
		"? 2^10\n%1 = 1024\n":                                        "1024",
		"In[1]:= BernoulliB[12]\n\nOut[1]//InputForm= -691/2730\n":   "-691/2730",
		"Out[1]= 12345\\\n \n>    678":                               "12345678",
		"x := 12;":                                                   "12",
		"10! = 3628800 # exactly":                                    "3628800",
		"2^10 =\n1024":                                               "1024",
		"f(a = 1, b = 2) = 0xff":                                     "255",
		"Date: 2024-03-01 12:30\nPrecision: 5 digits\nResult: 1.2\n": "1.2",
		"Digits: 5\nBase: 10\n-----\n3.1415":                         "3.1415",
		"Bernoulli number, k = 12\n-691/2730":                        "-691/2730",
		"Bernoulli number 10\n\n5/66":                                "5/66",
		"Factorial of 20\n2432902008176640000":                       "2432902008176640000",
		"Made with PARI 2.15\n3.14":                                  "3.14",
		"Result: 12\n# 13":                                           "12",
		"12 // twelve":                                               "12",

		"-691//2730": "-691/2730", "3.14159`20.": "3.14159", "1.5`*^-20": "1.5e-20", "1.5``20.3*^2": "150", "2`1\\\n0": "2",
		"1 + I": "1 1", "I": "0 1", "-I/2": "0 -1/2", "z = 1/3 - 2 I": "1/3 -2", "1//2 + 3//4*im": "1/2 3/4", "1.5 + 2.0im": "1.5 2",
		"(123 456)": "123 456", "(1.5e0 -2.5e-1)": "1.5 -0.25", "(+0 +1.)": "0 1", "(3. .5)": "3 0.5", "(1 -2i)": "1 -2",

		"1415926535 8979323846  :  20\n":                                       piDecimals[:20],
		"3.\n1415926535 8979323846  :  20\n\n2643383279 5028841971  :  40\n69": "3." + piDecimals[:42],
		"3.1415926535 8979323846 (21)\n2643383279 (31)":                        "3." + piDecimals[:30],
		"Pi = 3.1415926535 8979323846   20\n2643383279 5028841971\t40":         "3." + piDecimals[:40],
	} {
		wantValue(t, text, exactParts(plain))(readParts(eng, text))
	}
	wantValue(t, "a precision mark", apnum.Digits(20))(eng.ParseFloat("3.14159`20.", 10, apnum.AsWritten).Precision())
	wantValue(t, "digits beyond it", apnum.Digits(6))(eng.ParseFloat("3.14159`2", 10, apnum.AsWritten).Precision())
	wantNumber(t, "MPC's text", "123 + 456*i")(eng.ReadNumber(strings.NewReader("(123 456)"), 0))
}

func TestWhatMayBePartOfTheNumberIsNotDropped(t *testing.T) {
	eng := openEngine(t, nil)
	for text, want := range map[string]string{
		"Pi is about 3.\n14159":                     "line 1, column 1: this line may be a title",
		"Value -691/\n2730":                         "may be a title",
		"Value 3\n//45\n67":                         "may be a title",
		"Value -\n691":                              "may be a title",
		"Value 1\n+ 2*i":                            "may be a title",
		"Bernoulli number 10\n5/66":                 "may be a title",
		"Bernoulli number for k = 10\n5/66":         "if line 1 is a title, start it with #",
		"Result: 123\nTime: 5\n":                    "if line 1 is a title",
		"a = 1\nb = 2":                              "if line 1 is a title",
		"sum = 12\n-5":                              "several numbers",
		"Total = 1,234,\n567":                       "a comma is ambiguous",
		"Pi = 3.1415926535 (10 digits)\n8979323846": "found '('",
		"1/3 = 0.333":                               "found '='",
		"x = 2^10 = 1024":                           "found '^'",
		"12 // 34":                                  "a comment or a denominator",
		"1.5//2":                                    "a comment or be part",
		"16#ff":                                     "a comment or be part",
		"1.#INF":                                    "a comment or be part",
		"(1 234 567)":                               "a closing bracket",
		"(1 - 2)":                                   "several numbers",
		"(" + piDecimals[:30] + "\n456)":            "a line break in these brackets",
		"1415926535 897932384  :  20":               "is 20, but there are 19 digits",
		"1415926535 8979323846 20\n2643383279 5028 34": "several numbers",
		"1 1415926535 8979323846\n3 2643383279 502884": "several numbers",
	} {
		if got, err := readParts(eng, text); !errors.Is(err, apnum.ErrSyntax) || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %s, want %q", text, got, want)
		}
	}
}

// A dresser writes numbers with titles, labels, groups and line breaks.
type dresser struct{ *rand.Rand }

func (d dresser) oneOf(choices ...string) string { return choices[d.IntN(len(choices))] }

func (d dresser) digits() string {
	text := []byte{byte('1' + d.IntN(9))}
	for range d.IntN(1 << (1 + d.IntN(7))) {
		text = append(text, byte('0'+d.IntN(10)))
	}
	return string(text)
}

// number returns the text of a number, and its plain parts.
func (d dresser) number() (text, plain string) {
	part := func() (text, plain string) {
		whole, more, exponent := d.digits(), d.digits(), d.oneOf("", "", "-20", "17")
		switch d.IntN(4) {
		case 0:
			return whole, whole
		case 1:
			return whole + d.oneOf("/", "//", " / ") + more, whole + "/" + more
		case 2:
			return whole[:1] + "." + cut(more, 5, " "), whole[:1] + "." + more
		}
		if plain = whole[:1] + "." + more; exponent == "" {
			return plain, plain
		}
		return plain + d.oneOf("e", " E", "*^", "`20.*^") + exponent, plain + "e" + exponent
	}
	sign := d.oneOf("", "", "-")
	text, plain = part()
	im, imPlain := part()
	switch d.IntN(8) {
	case 0:
		return sign + text + " - " + im + d.oneOf("*i", "*I", " I", "j"), sign + plain + " -" + imPlain
	case 1:
		if !strings.Contains(text+im, " ") {
			return "(" + sign + text + d.oneOf(" ", ", ") + im + ")", sign + plain + " " + imPlain
		}
	}
	return sign + text, sign + plain
}

// wrap breaks a line as fold, fold -s, bc or a program that counts digits would.
func (d dresser) wrap(label, number string) string {
	width, end := len(label)+1+d.IntN(60), d.oneOf("\n", "\r\n", "\r")
	switch d.IntN(6) {
	case 0:
		return cut(label+number, width, end)
	case 1:
		return cut(label+number, width, `\`+end)
	case 2:
		return label + cut(number, 1+d.IntN(60), end)
	case 3:
		at := strings.IndexAny(number, d.oneOf(".", "/", "-", "e^")) + 1
		return label + number[:at] + end + cut(number[at:], 20+d.IntN(60), end)
	case 4:
		var lines string
		for rest := label + number; ; {
			at := strings.LastIndex(rest[:min(width, len(rest))], " ") + 1
			if len(rest) <= width || at == 0 {
				return lines + cut(rest, width, end)
			}
			lines, rest = lines+rest[:at]+end, rest[at:]
		}
	}
	return label + number
}

func TestNoLabelOrWrappingChangesAValueSilently(t *testing.T) {
	const rounds = 10_000
	eng, d, read := openEngine(t, nil), dresser{rand.New(rand.NewPCG(16, 1))}, 0
	for range rounds {
		number, plain := d.number()
		title := d.oneOf("", "", "", "# 12\n", "Results\n=======\n", "Computed on 2024-03-01\n\n", "Table 3\n\n")
		label := d.oneOf("", "x = ", "Pi=", "%1 = ", "Out[12]= ", "Bernoulli(12) = ", "sqrt(2) = ", "2^100 = ", "100! = ", "x := ", "Result: ",
			"The 12th value is ", "The value is about ", "value ", "Zeta at 3 -> ", "Answer, in full: ", "the sum to k = ", "B_12 ", "π ≈ ")
		text := title + d.wrap(label, number) + d.oneOf("", "\n")
		got, err := readParts(eng, text)
		switch {
		case err == nil && got != exactParts(plain):
			t.Fatalf("%q reads as %s", text, got)
		case err == nil:
			read++
		case !errors.Is(err, apnum.ErrSyntax):
			t.Fatalf("%q: %v", text, err)
		}
	}
	if read < rounds/2 {
		t.Errorf("only %d texts of %d were read", read, rounds)
	}
}

func TestAValueInADocumentIsOneNumber(t *testing.T) {
	for _, x := range []encoding.TextUnmarshaler{new(apnum.Int), new(apnum.Rat), new(apnum.Float), new(apnum.Complex)} {
		for _, text := range []string{
			"hello\n12", "x = 12", "12 # c", "12//c", "12\n", " 12", "12 ", "1 234", "1\\\n2", "\ufeff12", "1\x002\x00", "", "12;",
			"hello\n12 (53 bits)", "(x=1, 2) (53 bits)", "(1 234, 2)",
		} {
			quoted, _ := json.Marshal(text)
			if err := json.Unmarshal(quoted, x); !errors.Is(err, apnum.ErrSyntax) || !errors.Is(x.UnmarshalText([]byte(text)), apnum.ErrSyntax) {
				t.Errorf("%q as a %T: %v, %v", text, x, x, err)
			}
		}
	}
}

func TestJSONTakesBareNumbers(t *testing.T) {
	var got struct {
		N, Kept apnum.Int
		R       apnum.Rat
		F       apnum.Float
		Z, W    apnum.Complex
	}
	n := new(big.Int).Lsh(big.NewInt(-3), 200)
	check(t, got.Kept.UnmarshalText([]byte("0x_ff")))
	text := fmt.Sprintf(`{"N": %s, "Kept": null, "R": 1.5e-3, "F": 0.25, "Z": 7, "W": "1 \u002d 2*i"}`, must(json.Marshal(n)))
	check(t, json.Unmarshal([]byte(text), &got))
	want := `{"N":"` + n.String() + `","Kept":"255","R":"3/2000","F":"0.25 (8 bits)","Z":"(7, 0) (exact)","W":"(1, -2) (exact)"}`
	wantValue(t, "what is written", want)(string(must(json.Marshal(got))), nil)
	for _, text := range []string{"1.5", "1e3", "true", "false", "[1]", "{}"} {
		if err := json.Unmarshal([]byte(text), &got.N); !errors.Is(err, apnum.ErrSyntax) {
			t.Errorf("%s as an Int: %v", text, err)
		}
	}
}
