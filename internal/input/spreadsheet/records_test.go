package spreadsheet_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/ecosweep/ecosweep/internal/input/spreadsheet"
	"github.com/ecosweep/ecosweep/internal/inputerr"
)

// show gives records as one line, with text in quotes.
func show(r *spreadsheet.Records) string {
	text := strings.Join(r.Header, "|")
	for _, row := range r.Rows {
		text += " /"
		for _, cell := range row {
			if cell.IsNumber {
				text += fmt.Sprint(" ", cell.Number)
			} else {
				text += fmt.Sprintf(" %q", cell.Text)
			}
		}
	}
	return text
}

func read(text string, o spreadsheet.Options, columns ...string) (*spreadsheet.Records, error) {
	return spreadsheet.ReadRecords("a.csv", []byte(text), o, columns)
}

func TestLayoutsThatMeanTheSame(t *testing.T) {
	const want = `site|gate_fee / "a, b" 1234.5 / "c" 0.25`
	for name, text := range map[string]string{
		"clean":           "site,gate_fee\n\"a, b\",1234.5\nc,0.25\n",
		"no last end":     "site,gate_fee\n\"a, b\",1234.5\nc,.25",
		"tabs":            "site\tgate_fee\na, b\t1234.5\nc\t0.25\n",
		"pipes":           "site|gate_fee\na, b|1234.5\nc|0.25\n",
		"semicolons":      "site;gate_fee\na, b;1.234,5\nc;0,25\n",
		"declared":        "sep=;\nsite;gate_fee\na, b;1 234,50 €\nc;25 %\n",
		"quoted commas":   "site,gate_fee\n\"a, b\",\"1234,5\"\nc,\"0,25\"\n",
		"thousands":       "site,gate_fee\n\"a, b\",\"$1,234.50\"\nc,25%\n",
		"spaces":          " site , gate_fee \n \"a, b\" , 1234.5\u00a0\n\u200bc\t,0.25 \n",
		"break in a cell": "site,gate_fee\n\"a,\nb\",1234.5\nc,0.25\n",
		"blanks":          ",,,\n\n,site,,gate_fee\n,\"a, b\",,1234.5\n,,,\n,c,,0.25\n,,,\n",
		"title":           "Fees, by site; 2020\nsite\n\nsite,gate_fee\n\"a, b\",1234.5\nc,0.25\n",
		"facts above":     "Year,2020\n\nsite,gate_fee\n\"a, b\",1234.5\nc,0.25\n",
		"padded title":    "\"Green\" fees;\n;\nsite;gate_fee\na, b;1234,5\nc;0,25\n",
		"remarks":         "# by site, in euros\nsite,gate_fee\n\"a, b\",1234.5\n# closed\nc,0.25\nSource: a survey\n",
		"closing text":    "site,gate_fee\n\"a, b\",1234.5\nc,0.25\n,\nAll prices are net,\n",
		"trailing commas": "site,gate_fee\n\"a, b\",1234.5,\nc,0.25,\n",
		"row names":       ",site,gate_fee\n0,\"a, b\",1234.5\n1,c,0.25\n",
		"markdown":        "```csv\nsite,gate_fee\n\"a, b\",1234.5\nc,0.25\n```\n",
	} {
		for _, columns := range [][]string{nil, {"site", "gate_fee"}} {
			if columns == nil && (name == "title" || name == "facts above") {
				continue // a title of two cells can be told from the header only by the columns
			}
			if got, err := read(text, spreadsheet.Options{}, columns...); err != nil {
				t.Errorf("%s, given %q: %v", name, columns, err)
			} else if show(got) != want {
				t.Errorf("%s, given %q: got %s", name, columns, show(got))
			}
		}
	}
}

func TestRecordsKeepNamesAndLines(t *testing.T) {
	got, err := read("Title\n\nGATE FEE,routes[a,b].cost,waste,Notes\n1,2,021,\"1,5\nmore\"\n\n3,4,#1 PET\n", spreadsheet.Options{}, "gate_fee")
	check(t, err)
	if want := `gate_fee|routes[a,b].cost|waste|Notes / 1 2 21 "1,5 more" / 3 4 "#1 PET" ""`; show(got) != want {
		t.Errorf("got %s, want %s", show(got), want)
	}
	if got.Rows[0][2].String() != "021" || !slices.Equal(got.Lines, []int{4, 7}) || len(got.Warnings) != 1 {
		t.Errorf("got the code %s, the lines %v and the warnings %q", got.Rows[0][2], got.Lines, got.Warnings)
	}
}

func TestSpellingsOfNumbers(t *testing.T) {
	for text, want := range map[string]float64{
		"5": 5, "+5": 5, "5.": 5, "-0": 0, "1E+03": 1000, "1,5e-3": 0.0015, "8.2%": 0.082, "0,125": 0.125, "1234.567": 1234.567,
		"1,234,567": 1234567, "1.234.567": 1234567, "12,34,567": 1234567, "1'234.5": 1234.5, "1’234": 1234, "1\u202f234,567": 1234.567,
		"−35": -35, "(35)": -35, "35-": -35, "▲35": -35, "-$35": -35, "€ -35": -35, "($1,200.50)": -1200.5, "１２．５％": 0.125, "￥500": 500,
	} {
		got, err := read("a;b\n"+text+";x\n", spreadsheet.Options{})
		check(t, err)
		if cell := got.Rows[0][0]; !cell.IsNumber || math.Float64bits(cell.Number) != math.Float64bits(want) {
			t.Errorf("%s: got %+v, want %v", text, cell, want)
		}
	}
	for _, text := range []string{
		"NaN", "inf", "1e999", "0x10", "1_000", "-", ".", "%", "e5", "5e", "--5", "(5", "1,23,4", "1.2.3", "12 34", "1,234.567,8", "10²", "½", "①", "5 t", "2020-01",
	} {
		if spreadsheet.LooksNumeric(spreadsheet.Text(text)) {
			t.Errorf("%s is taken for a number", text)
		}
	}
}

func TestParseNumberRefusesWhatCouldBeADecimalComma(t *testing.T) {
	for text, want := range map[string]bool{"6%": true, "1.234": true, "1,234.5": true, "1,234": false, "0,5": false} {
		if _, ok := spreadsheet.ParseNumber(text); ok != want {
			t.Errorf("ParseNumber(%q) succeeds: %v", text, ok)
		}
	}
}

func TestEveryNumberReadsBackExactly(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 1000 {
		want := random.NormFloat64() * math.Pow10(random.IntN(60)-30)
		text := spreadsheet.Number(want).String()
		for _, file := range []string{"a,b\n" + text + ",1\n", "a;b\n" + strings.ReplaceAll(text, ".", ",") + ";0,5\n"} {
			if got, err := read(file, spreadsheet.Options{}); err != nil || got.Rows[0][0].Number != want {
				t.Fatalf("%q: got %v, %v", file, got, err)
			}
		}
	}
}

func TestTheDecimalMark(t *testing.T) {
	for _, c := range []struct{ text, option, want string }{
		{"a,b\n1.234,5\n", "", "a|b / 1.234 5"},
		{"a,b\n\"1,234\",5\n", "", "a|b / 1234 5"},
		{"a,b\n\"1,234\",5\n", "comma", "a|b / 1.234 5"},
		{"a;b\n1.234;0,5\n", "", "a|b / 1234 0.5"},
		{"a;b\n1.234;0.5\n", "", "a|b / 1.234 0.5"},
		{"a;b\n1.234;0.5\n", "comma", "a|b / 1.234 0.5"},
		{"a;b\n1.234;5\n", ",", "a|b / 1234 5"},
		{"a;b\n1.234;5\n", ".", "a|b / 1.234 5"},
		{"a\n0,5\n1,234\n", "", "a / 0.5 / 1.234"},
		{"a\n1.234\n", "", "a / 1.234"},

		{"a;b\n1.234;5\n", "", "a.csv:2: \"1.234\" is ambiguous"},
		{"a;b\n1,234;5\n", "", "set `decimal: point` or `decimal: comma`"},
		{"a\tb\n1,234\t5\n", "", "is ambiguous"},
		{"a\n1,234\n", "", "is ambiguous"},
		{"a;b;c\n24.839;25.299;25.76\n", "", "is ambiguous"}, // the last may have lost a digit
		{"a;b;c\n0,5;0,25;0.75\n", "", `a.csv:2: column "c": "0.75" does not have the decimal comma of "0,5"`},
	} {
		got, err := read(c.text, spreadsheet.Options{Decimal: c.option})
		if err != nil {
			wantInputError(t, err, c.want)
		} else if show(got) != c.want {
			t.Errorf("%q with %q: got %s, want %s", c.text, c.option, show(got), c.want)
		}
	}
}

func TestAnUnusualDelimiterNeedsTheOption(t *testing.T) {
	got, err := read("a:b\n1:2\n", spreadsheet.Options{Delimiter: ":"})
	check(t, err)
	if show(got) != "a|b / 1 2" {
		t.Errorf("got %s", show(got))
	}
}

func TestFilesThatCannotBeTrusted(t *testing.T) {
	for text, want := range map[string]string{
		"":                                       "the table is empty",
		"a,b,c\nx,56,000,\ny,1,\n":               "a.csv:2: the row has 4 cells and the header has 3; if 56,000 is one number",
		"a,b\nx,0,5\ny,0,25\n":                   "a.csv:3: the row has 3 cells",
		"a,b\npaper, mixed,1\n":                  "put quotes around a cell",
		"a,b\n\"x,1\ny,2\n":                      "a.csv:2: the quote that opens",
		"a,b\n\"x,1\n\"y, z\",2\n":               "a.csv:2: the quote that opens",
		"a,b,A\n1,2,3\n":                         `the column "a" appears twice`,
		"x,1\na,b\ny,2\n":                        "a.csv:1: this looks like a row of the table",
		"a,b\n" + strings.Repeat("x,y,z\n", 100): "and 75 more in this table",
	} {
		_, err := read(text, spreadsheet.Options{}, "a", "b")
		wantInputError(t, err, want)
	}
}

func FuzzReadRecords(f *testing.F) {
	for _, seed := range []string{"t\na,b\n\"x\"\"\",1,5\n", "sep=;\na[1,2];b\n1.234;(5%)\n", "\xff\xfea\x00", "\x83S\x83~,\xe9\n# x\n"} {
		f.Add([]byte(seed))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		got, err := spreadsheet.ReadRecords("a.csv", data, spreadsheet.Options{}, []string{"a"})
		if err != nil {
			if !inputerr.Is(err) {
				t.Fatalf("not an input error: %v", err)
			}
			return
		}
		for _, row := range got.Rows {
			finite := !slices.ContainsFunc(row, func(v spreadsheet.Value) bool { return math.IsNaN(v.Number) || math.IsInf(v.Number, 0) })
			if len(row) != len(got.Header) || !finite {
				t.Fatalf("got %s", show(got))
			}
		}
	})
}
