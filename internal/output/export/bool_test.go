package export

import (
	"bytes"
	"slices"
	"testing"

	"github.com/apache/arrow/go/v15/parquet/file"
	"github.com/xuri/excelize/v2"

	"github.com/ecosweep/ecosweep/internal/output/frame"
)

func TestTruthValues(t *testing.T) {
	truths := func() *frame.Frame {
		return &frame.Frame{Columns: []*frame.Column{
			{Field: frame.Field{Name: "n", Type: frame.Int}, Ints: []int64{0, 1, 2}},
			{Field: frame.Field{Name: "open", Type: frame.Bool}, Ints: []int64{1, frame.NullInt, 0}},
		}}
	}
	for format, want := range map[string]string{
		"csv":   "n,open\n0,true\n1,\n2,false\n",
		"jsonl": `{"n":0,"open":true}` + "\n" + `{"n":1,"open":null}` + "\n" + `{"n":2,"open":false}` + "\n",
	} {
		if got := string(exported(t, truths(), format)); got != want {
			t.Errorf("%s: got %q", format, got)
		}
	}
	book := openWorkbook(t, exported(t, truths(), "xlsx"))
	columns, err := book.GetCols("results")
	kind, _ := book.GetCellType("results", "B2")
	if err != nil || kind != excelize.CellTypeBool || !slices.Equal(columns[1], []string{"open", "1", "", "0"}) {
		t.Errorf("xlsx: got %v, %v", columns, err)
	}
	reader, err := file.NewParquetReader(bytes.NewReader(exported(t, truths(), "parquet")))
	if err != nil {
		t.Fatal(err)
	}
	chunk, err := reader.RowGroup(0).Column(1)
	if err != nil {
		t.Fatal(err)
	}
	values, present := make([]bool, 3), make([]int16, 3)
	_, n, err := chunk.(*file.BooleanColumnChunkReader).ReadBatch(3, values, present, nil)
	if err != nil || !slices.Equal(values[:n], []bool{true, false}) || !slices.Equal(present, []int16{1, 0, 1}) {
		t.Errorf("parquet: got %v, %v, %v", values, present, err)
	}
}
