package spreadsheet_test

import (
	"archive/zip"
	"bytes"
	"io"
	"testing"

	"github.com/ecosweep/ecosweep/internal/input/spreadsheet"
	"github.com/ecosweep/ecosweep/internal/inputerr"
)

const (
	namespace = ` xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"`
	relation  = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
	relations = `<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">`
)

// savedWorkbook packs a sheet's XML in the form that spreadsheets save, independently of the
// library that reads it. Its styles are 1 #,##0; 2 0%; 3 a date; 4 "000"; 5 with a unit; 6 d-mmm.
func savedWorkbook(t testing.TB, sheet, calculation string) []byte {
	t.Helper()
	var data bytes.Buffer
	archive := zip.NewWriter(&data)
	for name, text := range map[string]string{
		"[Content_Types].xml": `<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types"/>`,
		"_rels/.rels":         relations + `<Relationship Id="rId1" Type="` + relation + `/officeDocument" Target="xl/workbook.xml"/></Relationships>`,
		"xl/_rels/workbook.xml.rels": relations +
			`<Relationship Id="rId1" Type="` + relation + `/worksheet" Target="worksheets/sheet1.xml"/></Relationships>`,
		"xl/workbook.xml": `<workbook` + namespace + ` xmlns:r="` + relation + `">` +
			`<sheets><sheet name="Tabelle1" sheetId="1" r:id="rId1"/></sheets>` + calculation + `</workbook>`,
		"xl/sharedStrings.xml": `<sst` + namespace + `><si><t>a</t></si><si><t>b</t></si>` +
			`<si><t>廃棄物</t><rPh sb="0" eb="3"><t>ハイキブツ</t></rPh></si>` +
			`<si><r><t>CO</t></r><r><rPr><vertAlign val="subscript"/></rPr><t xml:space="preserve">2 </t></r></si>` +
			`<si><t>1.234</t></si><si><t>0,5</t></si></sst>`,
		"xl/styles.xml": `<styleSheet` + namespace + `><numFmts><numFmt numFmtId="164" formatCode="000"/>` +
			`<numFmt numFmtId="165" formatCode="[Red]0.0\ &quot;m3/day&quot;"/><numFmt numFmtId="166" formatCode="[$-407]d/\ mmm;@"/></numFmts>` +
			`<fonts><font/></fonts><fills><fill/></fills><borders><border/></borders>` +
			`<cellXfs><xf numFmtId="0"/><xf numFmtId="3"/><xf numFmtId="9"/><xf numFmtId="14"/>` +
			`<xf numFmtId="164"/><xf numFmtId="165"/><xf numFmtId="166"/></cellXfs></styleSheet>`,
		"xl/worksheets/sheet1.xml": `<worksheet` + namespace + `>` + sheet + `</worksheet>`,
	} {
		part, err := archive.Create(name)
		check(t, err)
		_, err = io.WriteString(part, text)
		check(t, err)
	}
	check(t, archive.Close())
	return data.Bytes()
}

const headerRow = `<row r="3"><c r="B3" t="s"><v>0</v></c><c r="C3" t="s"><v>1</v></c></row>`

// oneCell is a sheet whose one row is a cell, given from its attributes on, and the number 1.
func oneCell(cell string) string {
	return `<sheetData>` + headerRow + `<row r="5"><c r="B5" ` + cell + `</c><c r="C5"><v>1</v></c></row></sheetData>`
}

func TestCellsAsSpreadsheetsSaveThem(t *testing.T) {
	number := func(text string, number float64) spreadsheet.Value {
		return spreadsheet.Value{Text: text, Number: number, IsNumber: true}
	}
	for cell, want := range map[string]spreadsheet.Value{
		`><v>1.234</v>`:                       number("1.234", 1.234),
		`><v>8.2000000000000003E-2</v>`:       number("0.082", 0.082),
		`><v>0.30000000000000004</v>`:         number("0.30000000000000004", 0.30000000000000004),
		`s="1"><v>24839.4</v>`:                number("24839.4", 24839.4),
		`s="2" t="n"><v>0.165</v>`:            number("0.165", 0.165),
		`s="4"><v>21</v>`:                     number("021", 21),
		`s="5"><v>2.25</v>`:                   number("2.25", 2.25),
		`><f>C5*3</f><v>3</v>`:                number("3", 3),
		`><f>C5-1</f><v>0</v>`:                number("0", 0),
		`t="s"><v>5</v>`:                      number("0,5", 0.5),
		`s="3"><v>46388</v>`:                  spreadsheet.Text("2027-01-01"),
		`s="6"><v>46388</v>`:                  spreadsheet.Text("2027-01-01"),
		`t="s"><v>2</v>`:                      spreadsheet.Text("廃棄物"),
		`t="s"><v>3</v>`:                      spreadsheet.Text("CO2"),
		`t="inlineStr"><is><t>x</t></is>`:     spreadsheet.Text("x"),
		`t="b"><v>1</v>`:                      spreadsheet.Text("true"),
		`t="b"><v>0</v>`:                      spreadsheet.Text("false"),
		`t="e"><f>1/0</f><v>#DIV/0!</v>`:      spreadsheet.Text("#DIV/0!"),
		`t="str"><f>LOWER("X")</f><v>x</v>`:   spreadsheet.Text("x"),
		`t="str"><f>IF(C5=1,"",2)</f><v></v>`: {},
		`s="1">`:                              {},
		`><f>C5*3</f>`:                        spreadsheet.Text("=C5*3"),
	} {
		got, err := spreadsheet.ReadRecords("a.xlsx", savedWorkbook(t, oneCell(cell), ""), spreadsheet.Options{}, nil)
		check(t, err)
		if got.Rows[0][0] != want || got.Lines[0] != 5 {
			t.Errorf("%s: got %+v on line %d, want %+v", cell, got.Rows[0][0], got.Lines[0], want)
		}
	}
}

func TestAFormulaThatWasNeverCalculatedIsNoZero(t *testing.T) {
	for cell, want := range map[string]string{`><f>C5*3</f><v>0</v>`: `a|b / "=C5*3" 1`, `><v>0</v>`: "a|b / 0 1"} {
		got, err := spreadsheet.ReadRecords("a.xlsx", savedWorkbook(t, oneCell(cell), `<calcPr fullCalcOnLoad="1"/>`), spreadsheet.Options{}, nil)
		check(t, err)
		if show(got) != want {
			t.Errorf("got %s, want %s", show(got), want)
		}
	}
}

func TestMergedCells(t *testing.T) {
	sheet := `<sheetData><row r="1"><c r="B1" t="s"><v>2</v></c></row>` + headerRow +
		`<row r="4"><c r="B4" t="s"><v>3</v></c><c r="C4"><v>1</v></c></row><row r="5"><c r="C5"><v>2</v></c></row>` +
		`<row r="6"><c r="B6"><v>7</v></c></row></sheetData>` +
		`<mergeCells><mergeCell ref="B1:C1"/><mergeCell ref="B4:B5"/><mergeCell ref="B6:C6"/></mergeCells>`
	got, err := spreadsheet.ReadRecords("a.xlsx", savedWorkbook(t, sheet, ""), spreadsheet.Options{}, nil)
	check(t, err)
	if want := `a|b / "CO2" 1 / "CO2" 2 / 7 7`; show(got) != want {
		t.Errorf("got %s, want %s", show(got), want)
	}
}

func TestWorkbooksThatCannotBeRead(t *testing.T) {
	var huge bytes.Buffer
	archive := zip.NewWriter(&huge)
	_, err := archive.CreateRaw(&zip.FileHeader{Name: "xl/worksheets/sheet1.xml", Method: zip.Deflate, UncompressedSize64: 1 << 30})
	check(t, err)
	check(t, archive.Close())
	whole := oneCell(`><v>1</v>`)
	for want, data := range map[string][]byte{
		`a.xlsx:5: sheet "Tabelle1": "1.234" is ambiguous`: savedWorkbook(t, oneCell(`t="s"><v>4</v>`), ""),
		"the sheet cannot be read":                         savedWorkbook(t, whole[:len(whole)-30], ""),
		"cannot be read as an .xlsx":                       []byte("a,b\n"),
		"has a password or is in the old .xls format":      []byte("\xd0\xcf\x11\xe0"),
		"larger than the limit of 512 MiB":                 huge.Bytes(),
	} {
		_, err := spreadsheet.ReadRecords("a.xlsx", data, spreadsheet.Options{}, nil)
		wantInputError(t, err, want)
	}
}

func FuzzSheet(f *testing.F) {
	f.Add(oneCell(`s="3" t="s"><f>A1</f><v>4</v>`) + `<mergeCells><mergeCell ref="B5:C6"/></mergeCells>`)
	f.Fuzz(func(t *testing.T, sheet string) {
		if _, err := spreadsheet.ReadRecords("a.xlsx", savedWorkbook(t, sheet, ""), spreadsheet.Options{}, nil); err != nil && !inputerr.Is(err) {
			t.Fatalf("not an input error: %v", err)
		}
	})
}
