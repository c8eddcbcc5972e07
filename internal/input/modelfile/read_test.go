package modelfile

import (
	"bytes"
	"compress/gzip"
	"fmt"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"github.com/ecosweep/ecosweep/internal/inputerr"
	"github.com/ecosweep/ecosweep/models"
)

// describe gives a problem on one line: the sense and measures, the rows, and the variables that
// are not plain non-negative ones.
func describe(p *models.Problem) string {
	sum := func(terms []models.Term) (text string) {
		for _, term := range terms {
			text += fmt.Sprintf(" %+g %s", term.Coef, p.Variables[term.Var].Name)
		}
		return text
	}
	parts := []string{map[bool]string{false: "min ", true: "max "}[p.Maximize] + p.Objective}
	for _, measure := range p.Measures {
		text := measure.Name + " =" + sum(measure.Expr.Terms)
		if measure.Expr.Constant != 0 {
			text += fmt.Sprintf(" %+g", measure.Expr.Constant)
		}
		parts = append(parts, text)
	}
	for _, row := range p.Rows {
		parts = append(parts, fmt.Sprintf("%s:%s in %g..%g", row.Name, sum(row.Terms), row.Lower, row.Upper))
	}
	for _, v := range p.Variables {
		if v.Integer || v.Lower != 0 || v.Upper != inf {
			parts = append(parts, fmt.Sprintf("%s %s %g..%g", v.Name, map[bool]string{false: "in", true: "int"}[v.Integer], v.Lower, v.Upper))
		}
	}
	return strings.Join(parts, "; ")
}

// reading is a file and what it means. Without a warning to look for, there must be none.
type reading struct{ name, text, want, warning string }

func checkReadings(t *testing.T, file string, readings []reading) {
	t.Helper()
	for _, c := range readings {
		t.Run(c.name, func(t *testing.T) {
			p, err := Read(file, []byte(c.text))
			if err != nil {
				t.Fatal(err)
			}
			if got := describe(p); got != c.want {
				t.Errorf("got  %s\nwant %s", got, c.want)
			}
			warnings := strings.Join(p.Warnings, "\n")
			if !strings.Contains(warnings, c.warning) || c.warning == "" && warnings != "" {
				t.Errorf("got the warnings %q, want %q", warnings, c.warning)
			}
		})
	}
}

// refusal is a file, and the line and words of its error.
type refusal struct {
	text  string
	line  int
	cause string
}

func checkRefusals(t *testing.T, file string, refusals []refusal) {
	t.Helper()
	for _, c := range refusals {
		_, err := Read(file, []byte(c.text))
		place := inputerr.Place{File: file, Line: c.line}.String() + ": "
		if !inputerr.Is(err) || !strings.HasPrefix(err.Error(), place) || !strings.Contains(err.Error(), c.cause) {
			t.Errorf("%q\ngot  %v\nwant %s… %s", c.text, err, place, c.cause)
		}
	}
}

func gzipped(t *testing.T, data []byte) []byte {
	t.Helper()
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	if _, err := w.Write(data); err != nil {
		t.Fatal(err)
	}
	if err := w.Close(); err != nil {
		t.Fatal(err)
	}
	return packed.Bytes()
}

var sameModel = map[string]string{
	LP:  "\\ café\nMaximize\n obj: 2 thé\nSubject To\n c: 4 thé <= 125\nGeneral\n thé\nEnd\n",
	MPS: "* café\nOBJSENSE\n MAX\nROWS\n N obj\n L c\nCOLUMNS\n thé obj 2 c 4\nRHS\n r c 125\nBOUNDS\n LI b thé 0\nENDATA\n",
}

func TestEncodingsAndNamesOfFiles(t *testing.T) {
	const want = "max obj; obj = +2 thé; c: +4 thé in -Inf..125; thé int 0..+Inf"
	for format, text := range sameModel {
		utf16 := func(order unicode.Endianness, mark unicode.BOMPolicy) string {
			encoded, err := unicode.UTF16(order, mark).NewEncoder().String(text)
			if err != nil {
				t.Fatal(err)
			}
			return encoded
		}
		readings := []reading{
			{"BOM", "\ufeff" + text, want, ""},
			{"CRLF", strings.ReplaceAll(text, "\n", "\r\n"), want, ""},
			{"CR", strings.ReplaceAll(text, "\n", "\r"), want, ""},
			{"tabs", strings.ReplaceAll(text, " ", "\t"), want, ""},
			{"no last line end", strings.TrimSpace(text), want, ""},
			{"UTF-16", utf16(unicode.LittleEndian, unicode.UseBOM), want, ""},
			{"UTF-16 without a mark", utf16(unicode.BigEndian, unicode.IgnoreBOM), want, ""},
			{"Windows-1252", strings.ReplaceAll(text, "é", "\xe9"), want, "guessed"},
			{"Shift-JIS", strings.NewReplacer("café", "\x95\x5c", "thé", "\x82\xa8\x92\x83").Replace(text), strings.ReplaceAll(want, "thé", "お茶"), "guessed"},
			{"a comment in no known encoding", strings.NewReplacer("café", "\xe9\x81 \x8d", "thé", "tea").Replace(text), strings.ReplaceAll(want, "thé", "tea"), ""},
			{"gzip", string(gzipped(t, []byte(text))), want, ""},
		}
		for _, file := range []string{"m.lp", "m.MPS.gz", "m.txt"} {
			t.Run(format+" as "+file, func(t *testing.T) { checkReadings(t, file, readings) })
		}
	}
}

func TestEveryTruncationIsRefused(t *testing.T) {
	for _, text := range sameModel {
		for _, data := range [][]byte{[]byte(strings.TrimSpace(text)), gzipped(t, []byte(text))} {
			for n := range len(data) {
				if p, err := Read("m", data[:n]); !inputerr.Is(err) {
					t.Errorf("%q gave %v, %v", data[:n], p, err)
				}
			}
		}
	}
}

func TestWhatIsNoModel(t *testing.T) {
	checkRefusals(t, "m.lp", []refusal{
		{" \n", 0, "empty"},
		{"BZh91AY&SY", 0, "bzip2"},
		{"a,b\n1,2\n", 1, "Minimize or Maximize"},
		{"Minimize\nEnd\n", 0, "no variables"},
	})
}

func TestSizeLimitHoldsAfterUnpacking(t *testing.T) {
	const limit = 1 << 20
	if _, err := unpack(inputerr.Place{}, gzipped(t, make([]byte, limit)), limit); err != nil {
		t.Errorf("at the limit: %v", err)
	}
	if _, err := unpack(inputerr.Place{}, gzipped(t, make([]byte, limit+1)), limit); !inputerr.Is(err) {
		t.Errorf("over the limit: %v", err)
	}
}

func TestFormat(t *testing.T) {
	for name, want := range map[string]string{"a.lp": LP, "dir/A.LP.GZ": LP, "a.mps": MPS, "a.mop.gz": MPS, "a.lp/b": "", "a.gz": ""} {
		if got := Format(name); got != want {
			t.Errorf("Format(%q) = %q, want %q", name, got, want)
		}
	}
}
