package columnar

import (
	"bytes"
	"errors"
	"math"
	"strconv"

	"github.com/apache/arrow/go/v15/arrow"
	"github.com/apache/arrow/go/v15/arrow/array"
	"github.com/apache/arrow/go/v15/arrow/ipc"

	"github.com/ecosweep/ecosweep/internal/input/spreadsheet"
)

// endOfStream closes an Arrow stream. Without it, one that was cut between records would read as whole.
const endOfStream = "\xff\xff\xff\xff\x00\x00\x00\x00"

func readArrowFile(data []byte) ([]spreadsheet.Column, error) {
	reader, err := ipc.NewFileReader(bytes.NewReader(data))
	if err != nil {
		return nil, err
	}
	columns := namedColumns(reader.Schema())
	for i := range reader.NumRecords() {
		record, err := reader.Record(i)
		if err == nil {
			err = appendRecord(columns, record)
		}
		if err != nil {
			return nil, err
		}
	}
	return columns, nil
}

func readArrowStream(data []byte) ([]spreadsheet.Column, error) {
	if !bytes.HasSuffix(data, []byte(endOfStream)) {
		return nil, errors.New("the stream has no end mark, so it may have been cut short")
	}
	reader, err := ipc.NewReader(bytes.NewReader(data))
	if err != nil {
		return nil, err
	}
	columns := namedColumns(reader.Schema())
	for reader.Next() {
		if err := appendRecord(columns, reader.Record()); err != nil {
			return nil, err
		}
	}
	return columns, reader.Err()
}

func namedColumns(schema *arrow.Schema) []spreadsheet.Column {
	columns := make([]spreadsheet.Column, schema.NumFields())
	for i := range columns {
		columns[i].Name = schema.Field(i).Name
	}
	return columns
}

func appendRecord(columns []spreadsheet.Column, record arrow.Record) error {
	if len(columns) > 0 && int64(columns[0].Len())+record.NumRows() > int64(maxCells/len(columns)) {
		return errTooLarge
	}
	for i := range columns {
		appendArray(&columns[i], record.Column(i), int(record.NumRows()))
	}
	return nil
}

func appendArray(column *spreadsheet.Column, stored arrow.Array, rows int) {
	values, position := stored, func(row int) int { return row }
	if dictionary, isCoded := stored.(*array.Dictionary); isCoded {
		values, position = dictionary.Dictionary(), dictionary.GetValueIndex
	}
	number, text := numberReader(values), textReader(values)
	if number == nil && text == nil {
		leaveBlank(column, rows, values.DataType())
		return
	}
	for row := range rows {
		switch isNull := stored.IsNull(row) || values.IsNull(position(row)); {
		case number != nil && isNull:
			column.Numbers = append(column.Numbers, math.NaN())
		case number != nil:
			column.Numbers = append(column.Numbers, number(position(row)))
		case isNull:
			column.Cells = append(column.Cells, spreadsheet.Value{})
		default:
			column.Cells = append(column.Cells, textCell(text(position(row))))
		}
	}
}

// numberReader returns nil for an array that does not hold numbers.
func numberReader(values arrow.Array) func(int) float64 {
	switch values := values.(type) {
	case *array.Float64:
		return values.Value
	case *array.Float32:
		return func(i int) float64 { return float64(values.Value(i)) }
	case *array.Float16:
		return func(i int) float64 { return float64(values.Value(i).Float32()) }
	case *array.Decimal128:
		places := values.DataType().(*arrow.Decimal128Type).Scale
		return func(i int) float64 { return scaled(values.Value(i).BigInt().String(), places) }
	}
	if !arrow.IsInteger(values.DataType().ID()) {
		return nil
	}
	return func(i int) float64 {
		number, _ := strconv.ParseFloat(values.ValueStr(i), 64) // digits always parse
		return number
	}
}

// textReader returns nil for an array that does not hold text, truth values or days.
func textReader(values arrow.Array) func(int) string {
	switch values.(type) {
	case *array.String, *array.LargeString, *array.StringView, *array.Boolean, *array.Date32:
		return values.ValueStr
	}
	return nil
}
