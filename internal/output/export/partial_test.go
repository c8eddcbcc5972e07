package export

import (
	"bytes"
	"encoding/base64"
	"slices"
	"testing"

	"github.com/apache/arrow/go/v15/parquet/file"

	"github.com/ecosweep/ecosweep/internal/output/manifest"
)

func TestOnlyAPartialTableIsMarkedInItsFile(t *testing.T) {
	for _, partial := range []*manifest.Partial{nil, {}} {
		table := results(t, result(t, awkward(), func(m *manifest.Manifest) { m.Partial, m.Complete = partial, partial == nil }))
		var parquet, workbook bytes.Buffer
		check(t, table.Write(t.Context(), &parquet, formatNamed(t, "parquet")))
		check(t, table.Write(t.Context(), &workbook, formatNamed(t, "xlsx")))

		reader, err := file.NewParquetReader(bytes.NewReader(parquet.Bytes()))
		check(t, err)
		if note := reader.MetaData().KeyValueMetadata().FindValue("partial"); (note != nil) != (partial != nil) {
			t.Errorf("with partial = %v, Parquet's note is %v", partial, note)
		}
		schema, err := base64.StdEncoding.DecodeString(*reader.MetaData().KeyValueMetadata().FindValue("ARROW:schema"))
		if err != nil || bytes.Contains(schema, []byte(manifest.PartialNote)) != (partial != nil) {
			t.Errorf("with partial = %v, Arrow's schema is %q; error %v", partial, schema, err)
		}
		book, sheets, note := openWorkbook(t, workbook.Bytes()), []string{"results", "columns"}, ""
		if partial != nil {
			sheets, note = append(sheets, "PARTIAL RESULT"), manifest.PartialNote
		}
		if got, _ := book.GetCellValue("PARTIAL RESULT", "A2"); got != note || !slices.Equal(book.GetSheetList(), sheets) {
			t.Errorf("the sheets are %q, with the note %q", book.GetSheetList(), got)
		}
	}
}
