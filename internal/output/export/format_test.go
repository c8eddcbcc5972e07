package export

import (
	"bytes"
	"encoding/csv"
	"encoding/json"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/ecosweep/ecosweep/internal/inputerr"
	"github.com/ecosweep/ecosweep/internal/output/frame"
)

func TestCSVText(t *testing.T) {
	const want = `scenario,"flow[a,b].cost",'=name
0,0.30000000000000004,'=1+1
-1,,
,-3,"廃棄物, ""混合""
<2>"
9007199254740992,1280000000,' @cmd
4,5e-324,-5
5,1.7976931348623157e+308,"'-x;y"
`
	if got := string(exported(t, awkward(), "csv")); got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

func TestJSONLinesText(t *testing.T) {
	const want = `{"scenario":0,"flow[a,b].cost":0.30000000000000004,"=name":"=1+1"}
{"scenario":-1,"flow[a,b].cost":null,"=name":null}
{"scenario":null,"flow[a,b].cost":-3.0,"=name":"廃棄物, \"混合\"\n<2>"}
`
	if got := string(exported(t, awkward(), "jsonl")); !strings.HasPrefix(got, want) {
		t.Errorf("got\n%s\nwant it to start with\n%s", got, want)
	}
}

func TestInfinities(t *testing.T) {
	f := &frame.Frame{Columns: []*frame.Column{{Field: frame.Field{Name: "gap", Type: frame.Float}, Floats: []float64{math.Inf(1), math.Inf(-1)}}}}
	for format, want := range map[string]string{"csv": "gap\nInf\n-Inf\n", "jsonl": "{\"gap\":null}\n{\"gap\":null}\n"} {
		if got := string(exported(t, f, format)); got != want {
			t.Errorf("%s: got %q, want %q", format, got, want)
		}
	}
}

func TestTextFormatsKeepEveryDigit(t *testing.T) {
	f := large(40_000) // more than one part
	lines, err := csv.NewReader(bytes.NewReader(exported(t, f, "csv"))).ReadAll()
	check(t, err)
	if len(lines) != f.Len()+1 {
		t.Fatalf("got %d lines for %d rows", len(lines), f.Len())
	}
	objects := json.NewDecoder(bytes.NewReader(exported(t, f, "jsonl")))
	objects.UseNumber()
	for row, line := range lines[1:] {
		var object map[string]any
		check(t, objects.Decode(&object))
		for i, column := range f.Columns {
			checkCell(t, column, row, line[i])
			checkCell(t, column, row, strings.TrimPrefix(fmt.Sprint(object[column.Name]), "<nil>"))
		}
	}
}

func openWorkbook(t *testing.T, data []byte) *excelize.File {
	t.Helper()
	book, err := excelize.OpenReader(bytes.NewReader(data), excelize.Options{RawCellValue: true})
	check(t, err)
	t.Cleanup(func() { check(t, book.Close()) })
	return book
}

func TestWorkbookHoldsValuesAndNoFormula(t *testing.T) {
	f := awkward()
	book := openWorkbook(t, exported(t, f, "xlsx"))
	for i, column := range f.Columns {
		for row := range f.Len() {
			cell, _ := excelize.CoordinatesToCellName(i+1, row+2)
			got, err := book.GetCellValue("results", cell)
			check(t, err)
			checkCell(t, column, row, got)
			formula, _ := book.GetCellFormula("results", cell)
			kind, _ := book.GetCellType("results", cell)
			if isText := kind == excelize.CellTypeInlineString; formula != "" || got != "" && isText != (column.Type == frame.Text) {
				t.Errorf("%s has the type %v and the formula %q", cell, kind, formula)
			}
		}
	}
	described, err := book.GetRows("columns")
	check(t, err)
	if want := []string{"flow[a,b].cost", "€/t", "what it costs"}; !slices.Equal(described[2], want) {
		t.Errorf("the column is described as %q, want %q", described[2], want)
	}
}

func TestWorkbookHoldsAnyText(t *testing.T) {
	texts := []string{"\x1b[1m\r\n", "a_x0041_b", "&amp; ]]>", strings.Repeat("x", 40_000)}
	f := &frame.Frame{Columns: []*frame.Column{{Field: frame.Field{Name: "message", Type: frame.Text}, Texts: texts}}}
	got, err := openWorkbook(t, exported(t, f, "xlsx")).GetCols("results")
	check(t, err)
	want := []string{"message", texts[0], texts[1], texts[2], strings.Repeat("x", 32_766) + "…"}
	if !slices.Equal(got[0], want) {
		t.Errorf("got %.30q, want %.30q", got[0], want)
	}
}

func TestWorkbookContinuesOnFurtherSheets(t *testing.T) {
	const rowsPerSheet = 5
	for rows, want := range map[int][]string{
		0:  {"results", "columns"},
		10: {"results", "results (2)", "columns"},
		11: {"results", "results (2)", "results (3)", "columns"},
	} {
		f := large(rows)
		var out bytes.Buffer
		short := &Format{write: func(out io.Writer, s *source) error { return writeSheets(out, s, rowsPerSheet) }}
		check(t, results(t, result(t, f)).Write(t.Context(), &out, short))
		book := openWorkbook(t, out.Bytes())
		if got := book.GetSheetList(); !slices.Equal(got, want) {
			t.Fatalf("%d rows: got the sheets %q, want %q", rows, got, want)
		}
		for row := range rows {
			sheet := want[row/rowsPerSheet]
			if header, _ := book.GetCellValue(sheet, "A1"); header != "scenario" {
				t.Errorf("%s starts with %q", sheet, header)
			}
			got, _ := book.GetCellValue(sheet, fmt.Sprint("B", row%rowsPerSheet+2))
			checkCell(t, f.Columns[1], row, got)
		}
	}
}

func TestChooseFormat(t *testing.T) {
	for _, c := range []struct{ name, file, want string }{
		{"", "", "csv"}, {"", "out.dat", "csv"}, {"", "A.XLSX", "xlsx"}, {"", "a.ndjson", "jsonl"}, {"", "a.parquet", "parquet"},
		{"JSONL", "a.json", "jsonl"}, {"csv", "a.xlsx", "csv"},
		{"parqet", "", `did you mean "parquet"`}, {"", "a.xls", "no format for the ending .xls"},
	} {
		format, err := ChooseFormat(c.name, c.file)
		if err == nil && format.Name != c.want || err != nil && (!inputerr.Is(err) || !strings.Contains(err.Error(), c.want)) {
			t.Errorf("ChooseFormat(%q, %q) = %v, %v; want %s", c.name, c.file, format, err, c.want)
		}
	}
}

func BenchmarkExport(b *testing.B) {
	const rows = 1_000_000
	table := results(b, result(b, large(rows)))
	for _, format := range formats {
		b.Run(format.Name, func(b *testing.B) {
			for b.Loop() {
				check(b, table.Write(b.Context(), io.Discard, format))
			}
			b.ReportMetric(float64(rows*b.N)/b.Elapsed().Seconds(), "rows/s")
		})
	}
}
