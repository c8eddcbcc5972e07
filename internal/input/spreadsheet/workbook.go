package spreadsheet

import (
	"bytes"
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/xuri/excelize/v2"

	"github.com/ecosweep/ecosweep/internal/inputerr"
)

// workbook is an .xlsx file held in memory.
type workbook struct {
	name    string
	file    *excelize.File
	formats map[int]numberFormat // by style
	// uncalculated marks the work of a program that leaves formulas for a spreadsheet to calculate.
	// Some of these save 0 as each one's result.
	uncalculated bool
}

// numberFormat is what a cell's format tells about a number, beyond how it looks.
type numberFormat struct {
	date   bool
	digits int // of a code that is shown with leading zeros
}

func openWorkbook(name string, data []byte) (book *workbook, err error) {
	place := inputerr.Place{File: name}
	if bytes.HasPrefix(data, []byte(oleSignature)) {
		return nil, place.Errorf("the workbook has a password or is in the old .xls format; save it as .xlsx without a password")
	}
	defer recoverDamage(place, &err)
	// With equal limits no part is unpacked to a temporary file, so there is nothing to close.
	file, err := excelize.OpenReader(bytes.NewReader(data), excelize.Options{
		RawCellValue: true, UnzipSizeLimit: maxUnpackedBytes, UnzipXMLSizeLimit: maxUnpackedBytes,
	})
	if err != nil && strings.Contains(err.Error(), "unzip size") {
		return nil, place.Errorf("unpacked, the workbook is larger than the limit of %d MiB; save its tables as CSV files", maxUnpackedBytes>>20)
	}
	if err != nil {
		return nil, place.Errorf("this cannot be read as an .xlsx workbook: %v", err)
	}
	calculation, _ := file.GetCalcProps() // a workbook that cannot give them has no sheets either
	uncalculated := calculation.FullCalcOnLoad != nil && *calculation.FullCalcOnLoad
	return &workbook{name: name, file: file, formats: map[int]numberFormat{}, uncalculated: uncalculated}, nil
}

// recoverDamage turns the library's panics on damaged files into an input error.
func recoverDamage(place inputerr.Place, err *error) {
	if cause := recover(); cause != nil {
		*err = place.Errorf("the workbook is damaged: %v", cause)
	}
}

func (w *workbook) place(sheet string) inputerr.Place {
	return inputerr.Place{File: w.name, Detail: fmt.Sprintf("sheet %q", sheet)}
}

// read returns a sheet whose header should hold some of the columns.
func (w *workbook) read(name string, columns []string) (sheet *Sheet, err error) {
	sheet = &Sheet{Place: w.place(name)}
	defer recoverDamage(sheet.Place, &err)
	grid, err := w.grid(name)
	if err == nil {
		err = w.spreadMerged(name, grid)
	}
	if err != nil && !inputerr.Is(err) {
		err = sheet.Place.Errorf("the sheet cannot be read: %v", err)
	}
	if err != nil {
		return nil, err
	}
	var rows []row
	for i, cells := range grid {
		if r := (row{line: i + 1, cells: cells}); r.filled() > 0 {
			rows = append(rows, r)
		}
	}
	return sheet, sheet.arrange(rows, columns)
}

func (w *workbook) grid(sheet string) ([][]Value, error) {
	rows, err := w.file.Rows(sheet)
	if err != nil {
		return nil, err
	}
	var grid [][]Value
	for total := 0; rows.Next(); {
		raw, err := rows.Columns(excelize.Options{RawCellValue: true})
		if err != nil {
			return nil, err
		}
		total += len(raw)
		if total > maxCells {
			return nil, tooManyCells(w.place(sheet))
		}
		cells := make([]Value, len(raw))
		for i, text := range raw {
			if cells[i], err = w.cell(sheet, i+1, len(grid)+1, text); err != nil {
				return nil, err
			}
		}
		grid = append(grid, cells)
	}
	if err := rows.Error(); err != nil {
		return nil, err
	}
	return grid, rows.Close()
}

// cell interprets a cell's stored text, which for a number has every digit whatever is shown.
func (w *workbook) cell(sheet string, column, line int, stored string) (Value, error) {
	name, err := excelize.CoordinatesToCellName(column, line)
	if err != nil {
		return Value{}, err
	}
	if stored == "" || stored == "0" && w.uncalculated {
		if formula, err := w.unsavedFormula(sheet, name); err != nil || formula != "" || stored == "" {
			return Text(formula), err
		}
	}
	kind, err := w.file.GetCellType(sheet, name)
	if err != nil {
		return Value{}, err
	}
	number, parseErr := strconv.ParseFloat(stored, 64)
	switch {
	case kind == excelize.CellTypeBool:
		return Text(strconv.FormatBool(number != 0 || strings.EqualFold(stored, "true"))), nil
	case kind != excelize.CellTypeUnset && kind != excelize.CellTypeNumber, parseErr != nil, math.IsNaN(number), math.IsInf(number, 0):
		return Text(Clean(stored)), nil
	}
	style, err := w.file.GetCellStyle(sheet, name)
	if err != nil {
		return Value{}, err
	}
	return w.formatted(number, w.format(style)), nil
}

// unsavedFormula returns the formula of a cell that has no result, so that it is not taken for a
// blank or a zero. It returns "" for other cells.
func (w *workbook) unsavedFormula(sheet, name string) (string, error) {
	formula, err := w.file.GetCellFormula(sheet, name)
	if formula == "" || err != nil {
		return "", err
	}
	// A spreadsheet saves an empty result as text; a formula that can give one has "" in it.
	kind, err := w.file.GetCellType(sheet, name)
	if err != nil || kind == excelize.CellTypeFormula && !w.uncalculated && strings.Contains(formula, `""`) {
		return "", err
	}
	return "=" + strings.TrimPrefix(formula, "="), nil
}

func (w *workbook) formatted(number float64, format numberFormat) Value {
	if format.date {
		properties, _ := w.file.GetWorkbookProps()
		date, _ := excelize.ExcelDateToTime(number, properties.Date1904 != nil && *properties.Date1904)
		return Text(strings.TrimSuffix(date.Format(time.DateTime), " 00:00:00"))
	}
	value := Number(number + 0) // adding zero drops the sign of -0
	value.Text = value.String()
	if allDigits(value.Text) {
		value.Text = strings.Repeat("0", max(0, format.digits-len(value.Text))) + value.Text
	}
	return value
}

var (
	formatLiterals = regexp.MustCompile(`(?i)"[^"]*"|\[[^\]]*\]|[\\_*].|general|standard`)
	isDate         = regexp.MustCompile(`^\d{1,4}[-/.]\d\d?[-/.]\d{1,4}( [\d:]+)?$|^\d\d?[-. ]+\pL{3}$`).MatchString
)

func (w *workbook) format(style int) numberFormat {
	format, known := w.formats[style]
	if known {
		return format
	}
	switch described, err := w.file.GetStyle(style); {
	case err != nil: // a workbook need not have styles
	case described.CustomNumFmt != nil:
		code := formatLiterals.ReplaceAllString(*described.CustomNumFmt, "")
		format.date = strings.ContainsAny(code, "ymdhYMDH")
		if strings.Trim(code, "0") == "" {
			format.digits = len(code)
		}
	default:
		// The built-in formats of dates and times, the East Asian ones included.
		id := described.NumFmt
		format.date = id >= 14 && id <= 22 || id >= 27 && id <= 36 || id >= 45 && id <= 47 || id >= 50 && id <= 58
	}
	w.formats[style] = format
	return format
}

// spreadMerged gives a merged cell's value to each row that it covers and, if it is a number, to each column.
func (w *workbook) spreadMerged(sheet string, grid [][]Value) error {
	merged, err := w.file.GetMergeCells(sheet, true)
	if err != nil {
		return err
	}
	added := 0
	for _, area := range merged {
		left, top, startErr := excelize.CellNameToCoordinates(area.GetStartAxis())
		right, bottom, endErr := excelize.CellNameToCoordinates(area.GetEndAxis())
		if startErr != nil || endErr != nil || top > len(grid) || left > len(grid[top-1]) {
			continue
		}
		value := grid[top-1][left-1]
		if !value.IsNumber {
			right = left
		}
		for line := top - 1; line < min(bottom, len(grid)); line++ {
			added += right
			if added > maxCells {
				return tooManyCells(w.place(sheet))
			}
			grid[line] = append(grid[line], make([]Value, max(0, right-len(grid[line])))...)
			for column := left - 1; column < right; column++ {
				grid[line][column] = value
			}
		}
	}
	return nil
}

// holdsNoTable reports whether a sheet is empty, or is named as notes.
func (w *workbook) holdsNoTable(sheet string) bool {
	rows, err := w.file.Rows(sheet)
	return IsNotesName(sheet) || err == nil && !rows.Next()
}
