package export

import (
	"archive/zip"
	"fmt"
	"io"
	"math"
	"regexp"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/xuri/excelize/v2"

	"github.com/ecosweep/ecosweep/internal/output/frame"
)

// A column is as wide as its name, within these numbers of characters.
const narrowestColumn, widestColumn = 14, 60

// sheetWriter streams a workbook's sheets, one after another.
type sheetWriter struct {
	archive *zip.Writer
	part    io.Writer
	sheets  int
	rows    int      // of this sheet, below its header
	letters []string // of its columns
	line    []byte
}

// start ends the current sheet, and begins another with a bold header that stays in view.
func (w *sheetWriter) start(fields []frame.Field) (err error) {
	if err := w.end(); err != nil {
		return err
	}
	w.sheets, w.rows, w.letters = w.sheets+1, 0, nil
	var widths, header []byte
	for i, field := range fields {
		letters, err := excelize.ColumnNumberToName(i + 1)
		if err != nil {
			return err
		}
		w.letters = append(w.letters, letters)
		width := min(max(utf8.RuneCountInString(field.Name)+2, narrowestColumn), widestColumn)
		widths = fmt.Appendf(widths, `<col min="%d" max="%[1]d" width="%d" customWidth="1"/>`, i+1, width)
		header = appendSheetText(fmt.Appendf(header, `<c r="%s1" s="1"`, letters), field.Name)
	}
	w.part, err = startPart(w.archive, "xl/"+sheetPart(w.sheets), `<worksheet xmlns="`+sheetML+`">`+
		`<sheetViews><sheetView workbookViewId="0"><pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" state="frozen"/></sheetView></sheetViews>`+
		`<cols>`+string(widths)+`</cols><sheetData><row r="1">`+string(header)+`</row>`)
	return err
}

func (w *sheetWriter) end() (err error) {
	if w.part != nil {
		_, err = io.WriteString(w.part, `</sheetData></worksheet>`)
	}
	return err
}

func (w *sheetWriter) add(columns []*frame.Column, row int) error {
	w.rows++
	number := strconv.Itoa(w.rows + 1)
	line := append(w.line[:0], `<row r="`+number+`">`...)
	for i, column := range columns {
		if isNull(column, row) {
			continue
		}
		line = append(line, `<c r="`+w.letters[i]+number+`"`...)
		switch {
		case column.Type == frame.Bool:
			line = append(strconv.AppendInt(append(line, ` t="b"><v>`...), column.Ints[row], 10), `</v></c>`...)
		case column.Type == frame.Text:
			line = appendSheetText(line, column.Texts[row])
		case column.Type == frame.Float && math.IsInf(column.Floats[row], 0):
			line = appendSheetText(line, string(appendCSVCell(nil, column, row)))
		default:
			line = append(appendCSVCell(append(line, `><v>`...), column, row), `</v></c>`...)
		}
	}
	w.line = append(line, `</row>`...)
	_, err := w.part.Write(w.line)
	return err
}

// finishWith writes the last sheets.
func (w *sheetWriter) finishWith(sheets []*frame.Frame) error {
	for _, f := range sheets {
		if err := w.start(f.Fields()); err != nil {
			return err
		}
		for row := range f.Len() {
			if err := w.add(f.Columns, row); err != nil {
				return err
			}
		}
	}
	return w.end()
}

// appendSheetText ends a cell as a string, which a spreadsheet never reads as a formula.
func appendSheetText(line []byte, text string) []byte {
	// Excel calls a file with a longer cell damaged. Bytes are never fewer than its characters.
	if len(text) > excelize.TotalCellChars {
		text = strings.ToValidUTF8(text[:excelize.TotalCellChars-1], "") + "…"
	}
	line = append(line, ` t="inlineStr"><is><t xml:space="preserve">`...)
	return append(append(line, escapeCell(text)...), `</t></is></c>`...)
}

var (
	xmlEscapes = strings.NewReplacer("&", "&amp;", "<", "&lt;", ">", "&gt;", `"`, "&quot;")
	// Characters that XML cannot hold are written as _x001B_, so text of that form needs escaping too.
	needsCode = regexp.MustCompile(`[\x00-\x08\x0b-\x1f\x{fffe}\x{ffff}]|_x[[:xdigit:]]{4}_`)
)

func escapeCell(text string) string {
	if strings.Contains(text, "_x") || strings.ContainsFunc(text, func(r rune) bool { return r < ' ' || r >= utf8.RuneError }) {
		text = needsCode.ReplaceAllStringFunc(strings.ToValidUTF8(text, "\ufffd"), func(match string) string {
			first, size := utf8.DecodeRuneInString(match)
			return fmt.Sprintf("_x%04X_%s", first, match[size:])
		})
	}
	return xmlEscapes.Replace(text)
}
