package studyfile

import (
	"bytes"
	"encoding/json"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/unicode"

	"github.com/ecosweep/ecosweep/internal/input/spreadsheet"
	"github.com/ecosweep/ecosweep/internal/inputerr"
	"github.com/ecosweep/ecosweep/internal/testkit/testenv"
)

const modelLine = "model: {kind: file, path: m.lp}\n"

// TestKinds are the shipped analyses.
var TestKinds []AnalysisKind

func parse(name string, data []byte) (*Spec, error) { return Parse(name, data, TestKinds...) }

func mustParse(t testing.TB, text string) *Spec {
	t.Helper()
	spec, err := parse("study.yaml", []byte(text))
	if err != nil {
		t.Fatalf("%v\nin:\n%s", err, text)
	}
	return spec
}

// studies returns the text of the files that match a pattern, by path.
func studies(t testing.TB, pattern string) map[string]string {
	t.Helper()
	paths, err := filepath.Glob(pattern)
	if err != nil || len(paths) == 0 {
		t.Fatalf("nothing matches %s: %v", pattern, err)
	}
	texts := map[string]string{}
	for _, path := range paths {
		data, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		texts[path] = string(data)
	}
	return texts
}

func assertResolvesToItself(t testing.TB, spec *Spec) {
	t.Helper()
	resolved := spec.JSON()
	if again := mustParse(t, string(resolved)).JSON(); !json.Valid(resolved) || !bytes.Equal(again, resolved) {
		t.Errorf("the resolved study\n%s\nreads as\n%s", resolved, again)
	}
}

func TestEveryKeyReachesTheResolvedStudy(t *testing.T) {
	for path, text := range studies(t, "testdata/*.yaml") {
		golden := strings.TrimSuffix(path, "yaml") + "json"
		var want bytes.Buffer
		if err := json.Compact(&want, []byte(studies(t, golden)[golden])); err != nil {
			t.Fatal(err)
		}
		spec := mustParse(t, text)
		if got := spec.JSON(); !bytes.Equal(got, want.Bytes()) {
			t.Errorf("%s:\ngot  %s\nwant %s", path, got, &want)
		}
		assertResolvesToItself(t, spec)
	}
}

func TestReferenceStudiesParse(t *testing.T) {
	schema := compileSchema(t)
	for path, text := range studies(t, filepath.Join(testenv.Shared(t, "cases"), "*", "*.yaml")) {
		assertResolvesToItself(t, mustParse(t, text))
		if err := schema.Validate(decodeYAML(t, text)); err != nil {
			t.Errorf("%s: %v", path, err)
		}
	}
}

func TestDefaults(t *testing.T) {
	got := string(mustParse(t, "---\n"+modelLine+"set:\nconstraints:\nsolver:\n---\n").JSON())
	want := `{"model":{"kind":"file","path":"m.lp"},"analysis":{"kind":"solve"},"solver":{"gap":0},"keep":["variables"]}`
	if got != want {
		t.Errorf("got %s", got)
	}
}

func TestValuesKeepTheirPlace(t *testing.T) {
	spec := mustParse(t, modelLine+"constraints:\n  - a <= 1\n  - b <= 2\n")
	if got, want := spec.Constraints[1], (Text{"b <= 2", inputerr.Place{File: "study.yaml", Line: 4, Detail: "constraints"}}); got != want {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestValuesAreReadAsWritten(t *testing.T) {
	number := func(text string, n float64) spreadsheet.Value {
		return spreadsheet.Value{Text: text, Number: n, IsNumber: true}
	}
	for written, want := range map[string]spreadsheet.Value{
		"1.50":           number("1.50", 1.5),
		"2e6":            number("2e6", 2e6),
		"+.5":            number("0.5", 0.5),
		"1_000":          number("1000", 1000),
		`"221"`:          spreadsheet.Text("221"),
		"010":            spreadsheet.Text("010"),
		"0x10":           spreadsheet.Text("0x10"),
		"no":             spreadsheet.Text("no"),
		"2030-01-01":     spreadsheet.Text("2030-01-01"),
		`"a\x7f\u2028<"`: spreadsheet.Text("a\x7f\u2028<"),
	} {
		spec := mustParse(t, modelLine+"set:\n  x: "+written)
		if got := spec.Set[0].Value; got != want {
			t.Errorf("%s: got %#v, want %#v", written, got, want)
		}
		assertResolvesToItself(t, spec)
	}
}

func TestAliasesAndMergeKeys(t *testing.T) {
	got := mustParse(t, modelLine+`scenarios:
  vary:
    a: &shared {mode: scale, values: [1, 2]}
    b: *shared
    c: {<<: *shared, mode: add}`)
	want := mustParse(t, modelLine+`scenarios:
  vary:
    a: {mode: scale, values: [1, 2]}
    b: {mode: scale, values: [1, 2]}
    c: {mode: add, values: [1, 2]}`)
	if !bytes.Equal(got.JSON(), want.JSON()) {
		t.Errorf("got %s", got.JSON())
	}
}

func TestEncodingsAndLineEnds(t *testing.T) {
	for _, c := range []struct {
		encoding encoding.Encoding
		name     string
	}{
		{unicode.UTF8BOM, "Müll"},
		{unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), "焼却"},
		{unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), "Müll"},
		{charmap.Windows1252, "Müll für 5 €"},
		{japanese.ShiftJIS, "ごみの焼却"},
	} {
		for _, lineEnd := range []string{"\n", "\r\n", "\r"} {
			text, err := c.encoding.NewEncoder().String(strings.ReplaceAll(modelLine+"set:\n  plan: "+c.name+"\n", "\n", lineEnd))
			if err != nil {
				t.Fatal(err)
			}
			if got := mustParse(t, text).Set[0]; got.Value.Text != c.name || got.Name.Place.Line != 3 {
				t.Errorf("%v with %q: got %v", c.encoding, lineEnd, got)
			}
		}
	}
}

func TestAnUnclearEncodingAsksForUTF8(t *testing.T) {
	_, err := parse("study.yaml", []byte(modelLine+"set: {plan: \xd1\xf3\xf0\xe8 \xd1\xe0\xe1\xe5\xed\xe5}"))
	if !inputerr.Is(err) || !strings.HasSuffix(err.Error(), "save it as UTF-8") {
		t.Errorf("got %v", err)
	}
}

func TestNoBreakSpacesAreSpaces(t *testing.T) {
	text := modelLine + "measures:\n  m: a + 2 b\n"
	if got := mustParse(t, strings.ReplaceAll(text, " ", "\u00a0")).JSON(); !bytes.Equal(got, mustParse(t, text).JSON()) {
		t.Errorf("got %s", got)
	}
}

func TestOverride(t *testing.T) {
	spec := mustParse(t, modelLine+`set: {"t[a].x": 1, "t[*].x": 2, rate: 3, last: 4}`)
	if err := spec.Override([]string{"rate = 0.5", "t[a].x=7", "rhs[p=q]=a=b", `code="221"`}); err != nil {
		t.Fatal(err)
	}
	want := `{"t[*].x":2,"rate":0.5,"last":4,"t[a].x":7,"rhs[p=q]":"a=b","code":"221"}`
	if got := string(assignmentsJSON(spec.Set)); got != want {
		t.Errorf("got %s, want %s", got, want)
	}
	err := spec.Override([]string{"rate", "rate=NaN", "=1", "rate="})
	if !inputerr.Is(err) || strings.Count(err.Error(), "--set: ") != 4 {
		t.Errorf("got %v, want four faults", err)
	}
}

func openTable(t *testing.T, vary, file string) (*Spec, [][]string, error) {
	t.Helper()
	spec := mustParse(t, modelLine+"scenarios: {design: table, path: s.csv, vary: "+vary+"}")
	d, err := spec.Scenarios.Open([]byte(file))
	if err != nil {
		return spec, nil, err
	}
	rows, out := make([][]string, d.Len()), make([]spreadsheet.Value, len(spec.Scenarios.Vary))
	for i := range rows {
		d.At(int64(i), out)
		for _, value := range out {
			if value.IsNumber {
				value = spreadsheet.Number(value.Number)
			}
			rows[i] = append(rows[i], value.String())
		}
	}
	return spec, rows, nil
}

func TestTableDesign(t *testing.T) {
	spec, rows, err := openTable(t, `{gate_fee: {target: "cost[*]", mode: scale}}`,
		"Scenario;coef[r,X];Gate Fee;plan;Notes\r\nlow;1,5;90%;paper;\r\n\r\nhigh;2;1,25;none;a guess\r\n")
	if err != nil {
		t.Fatal(err)
	}
	if want := [][]string{{"1.5", "0.9", "paper"}, {"2", "1.25", "none"}}; !reflect.DeepEqual(rows, want) {
		t.Errorf("got %v, want %v", rows, want)
	}
	want := `{"coef[r,X]":{"mode":"set"},"gate_fee":{"target":["cost[*]"],"mode":"scale"},"plan":{"mode":"set"}}`
	if got := string(parametersJSON(spec.Scenarios.Vary)); got != want {
		t.Errorf("got %s, want %s", got, want)
	}
	assertResolvesToItself(t, spec)
}

func TestTableDesignFaults(t *testing.T) {
	for file, want := range map[string]string{
		"fee,rate\n":             "no scenarios",
		"fee,rate\n1,2\n3,\n":    `s.csv:3: column "rate": the cell is empty`,
		"fee,rate\n1,NaN\n":      `s.csv:2: column "rate": NaN is not a finite number`,
		"fee,rate\nhigh,2\n":     `s.csv:2: column "fee": the mode scale needs a number`,
		"fees,rate\n1,2\n":       `study.yaml:2: scenarios.vary.fee: s.csv has no column "fee"; did you mean "fees"?`,
		"fee,rate,rate\n1,2,3\n": `"rate"`,
	} {
		if _, _, err := openTable(t, "{fee: {mode: scale}}", file); !inputerr.Is(err) || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %s", file, err, want)
		}
	}
}

func FuzzParse(f *testing.F) {
	for _, text := range studies(f, "testdata/*.yaml") {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		spec, err := parse("study.yaml", []byte(text))
		if err == nil {
			assertResolvesToItself(t, spec)
		} else if !inputerr.Is(err) {
			t.Errorf("not an input error: %v", err)
		}
	})
}

func TestTheManualsStudiesParse(t *testing.T) {
	for _, name := range []string{"README.md", "docs/study-file.md", "docs/scenarios.md", "docs/analyses.md", "docs/models/file.md"} {
		path := filepath.Join(testenv.Root(), name)
		for _, block := range strings.Split(studies(t, path)[path], "```yaml\n")[1:] {
			text, _, _ := strings.Cut(block, "```")
			if !strings.HasPrefix(text, "model:") {
				text = "model: {kind: file, path: model.lp}\n" + text
			}
			assertResolvesToItself(t, mustParse(t, text))
		}
	}
}
