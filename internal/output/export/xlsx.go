package export

import (
	"archive/zip"
	"compress/flate"
	"encoding/xml"
	"fmt"
	"io"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/ecosweep/ecosweep/internal/inputerr"
	"github.com/ecosweep/ecosweep/internal/output/frame"
	"github.com/ecosweep/ecosweep/internal/output/manifest"
)

// sheetCells keeps a sheet's XML under 4 GiB, beyond which Excel refuses Go's zip headers.
const sheetCells = 1 << 25

// writeWorkbook writes the file's XML itself, since excelize's stream writer cuts numbers to
// 15 digits and gathers the whole archive before it writes.
func writeWorkbook(out io.Writer, s *source) error {
	columns := len(s.fields())
	if columns > excelize.MaxColumns {
		return inputerr.Place{File: s.path}.Errorf("the table has %d columns and a sheet holds %d; export it as Parquet or CSV", columns, excelize.MaxColumns)
	}
	return writeSheets(out, s, min(excelize.TotalRows-1, sheetCells/columns))
}

// writeSheets spreads the rows over as many sheets as they need, and adds one that describes the columns.
func writeSheets(out io.Writer, s *source, rowsPerSheet int) error {
	archive := zip.NewWriter(out)
	archive.RegisterCompressor(zip.Deflate, func(to io.Writer) (io.WriteCloser, error) { return flate.NewWriter(to, flate.BestSpeed) })
	names := []string{s.name}
	for int64(len(names)*rowsPerSheet) < s.rows {
		names = append(names, fmt.Sprintf("%s (%d)", s.name, len(names)+1))
	}
	names = append(names, "columns")
	closing := []*frame.Frame{describe(s.fields())}
	if s.partial { // it comes last, so that a program finds the other sheets in their places
		note := frame.New(frame.Field{Name: manifest.PartialKey, Type: frame.Text})
		note.Columns[0].Texts = []string{manifest.PartialNote}
		names, closing = append(names, "PARTIAL RESULT"), append(closing, note)
	}
	if err := writeSkeleton(archive, names); err != nil {
		return err
	}
	sheets := &sheetWriter{archive: archive}
	if err := sheets.start(s.fields()); err != nil {
		return err
	}
	err := s.eachRow(func(columns []*frame.Column, row int) error {
		if sheets.rows == rowsPerSheet {
			if err := sheets.start(s.fields()); err != nil {
				return err
			}
		}
		return sheets.add(columns, row)
	})
	if err != nil {
		return err
	}
	if err := sheets.finishWith(closing); err != nil {
		return err
	}
	return archive.Close()
}

// describe gives as a table what Arrow keeps as metadata.
func describe(fields []frame.Field) *frame.Frame {
	f := frame.New(frame.Field{Name: "column", Type: frame.Text}, frame.Field{Name: "unit", Type: frame.Text}, frame.Field{Name: "meaning", Type: frame.Text})
	for _, field := range fields {
		for i, text := range []string{field.Name, field.Unit, field.Meaning} {
			f.Columns[i].Texts = append(f.Columns[i].Texts, text)
		}
	}
	return f
}

const (
	schemas   = "http://schemas.openxmlformats.org/"
	sheetML   = schemas + "spreadsheetml/2006/main"
	relations = schemas + "officeDocument/2006/relationships"
	partType  = "application/vnd.openxmlformats-officedocument.spreadsheetml."

	// Style 1 is bold.
	styles = `<styleSheet xmlns="` + sheetML + `">` +
		`<fonts count="2"><font><sz val="11"/><name val="Calibri"/></font><font><b/><sz val="11"/><name val="Calibri"/></font></fonts>` +
		`<fills count="2"><fill><patternFill patternType="none"/></fill><fill><patternFill patternType="gray125"/></fill></fills>` +
		`<borders count="1"><border><left/><right/><top/><bottom/><diagonal/></border></borders>` +
		`<cellStyleXfs count="1"><xf numFmtId="0" fontId="0" fillId="0" borderId="0"/></cellStyleXfs>` +
		`<cellXfs count="2"><xf numFmtId="0" fontId="0" fillId="0" borderId="0" xfId="0"/>` +
		`<xf numFmtId="0" fontId="1" fillId="0" borderId="0" xfId="0" applyFont="1"/></cellXfs>` +
		`<cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles></styleSheet>`
)

func sheetPart(number int) string { return fmt.Sprintf("worksheets/sheet%d.xml", number) }

// writeSkeleton writes every part of a workbook but its sheets.
func writeSkeleton(archive *zip.Writer, sheetNames []string) error {
	override := func(part, kind string) string {
		return `<Override PartName="/xl/` + part + `" ContentType="` + partType + kind + `+xml"/>`
	}
	link := func(id int, kind, part string) string {
		return fmt.Sprintf(`<Relationship Id="rId%d" Type="%s/%s" Target="%s"/>`, id, relations, kind, part)
	}
	linkList := func(links string) string {
		return `<Relationships xmlns="` + schemas + `package/2006/relationships">` + links + `</Relationships>`
	}
	var overrides, links, sheets strings.Builder
	for i, name := range sheetNames {
		overrides.WriteString(override(sheetPart(i+1), "worksheet"))
		links.WriteString(link(i+1, "worksheet", sheetPart(i+1)))
		fmt.Fprintf(&sheets, `<sheet name="%s" sheetId="%d" r:id="rId%[2]d"/>`, escapeCell(name), i+1)
	}
	for _, part := range [][2]string{
		{"[Content_Types].xml", `<Types xmlns="` + schemas + `package/2006/content-types">` +
			`<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>` +
			`<Default Extension="xml" ContentType="application/xml"/>` +
			override("workbook.xml", "sheet.main") + override("styles.xml", "styles") + overrides.String() + `</Types>`},
		{"_rels/.rels", linkList(link(1, "officeDocument", "xl/workbook.xml"))},
		{"xl/workbook.xml", `<workbook xmlns="` + sheetML + `" xmlns:r="` + relations + `">` +
			`<bookViews><workbookView/></bookViews><sheets>` + sheets.String() + `</sheets></workbook>`},
		{"xl/_rels/workbook.xml.rels", linkList(links.String() + link(len(sheetNames)+1, "styles", "styles.xml"))},
		{"xl/styles.xml", styles},
	} {
		if _, err := startPart(archive, part[0], part[1]); err != nil {
			return err
		}
	}
	return nil
}

func startPart(archive *zip.Writer, name, text string) (io.Writer, error) {
	part, err := archive.Create(name)
	if err == nil {
		_, err = io.WriteString(part, xml.Header+text)
	}
	return part, err
}
