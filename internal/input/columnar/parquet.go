package columnar

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"math/big"
	"strconv"

	"github.com/apache/arrow/go/v15/arrow"
	"github.com/apache/arrow/go/v15/parquet"
	"github.com/apache/arrow/go/v15/parquet/file"
	"github.com/apache/arrow/go/v15/parquet/schema"

	"github.com/ecosweep/ecosweep/internal/input/spreadsheet"
)

// readParquet uses Arrow's column readers directly, as its package pqarrow would link in gRPC.
func readParquet(data []byte) ([]spreadsheet.Column, error) {
	reader, err := file.NewParquetReader(bytes.NewReader(data))
	if err != nil {
		return nil, err
	}
	layout := reader.MetaData().Schema
	columns := make([]spreadsheet.Column, layout.NumColumns())
	for i := range columns {
		columns[i].Name = layout.Column(i).ColumnPath()[0]
	}
	rowsLeft := int64(maxCells / max(1, len(columns)))
	for g := range reader.NumRowGroups() {
		group := reader.RowGroup(g)
		if group.NumRows() > rowsLeft {
			return nil, errTooLarge
		}
		rowsLeft -= group.NumRows()
		for i := 0; i < len(columns) && group.NumRows() > 0; i++ {
			chunk, err := group.Column(i)
			if err == nil {
				err = appendChunk(&columns[i], chunk, int(group.NumRows()))
			}
			if err != nil {
				return nil, fmt.Errorf("column %q: %w; if the file is sound, save it with the default compression and encodings", columns[i].Name, err)
			}
		}
	}
	return columns, nil
}

func appendChunk(column *spreadsheet.Column, chunk file.ColumnChunkReader, rows int) error {
	described := chunk.Descriptor()
	if described.MaxRepetitionLevel() > 0 || len(described.ColumnPath()) > 1 {
		leaveBlank(column, rows, "a list or a record")
		return nil
	}
	to := chunkTarget{column, rows, described.MaxDefinitionLevel()}
	kind := described.LogicalType()
	decimal, isDecimal := kind.(*schema.DecimalLogicalType)
	whole, isWhole := kind.(*schema.IntLogicalType)
	_, isDate := kind.(schema.DateLogicalType)
	isPlain, isUnsigned := kind.IsNone() || isWhole, isWhole && !whole.IsSigned()
	switch chunk := chunk.(type) {
	case *file.Float64ColumnChunkReader:
		return appendNumbers(to, chunk, widen[float64])
	case *file.Float32ColumnChunkReader:
		return appendNumbers(to, chunk, widen[float32])
	case *file.BooleanColumnChunkReader:
		return appendTexts(to, chunk, strconv.FormatBool)
	case *file.Int32ColumnChunkReader:
		switch {
		case isDate:
			return appendTexts(to, chunk, func(days int32) string { return arrow.Date32(days).FormattedString() })
		case isDecimal:
			return appendNumbers(to, chunk, func(n int32) float64 { return scaled(fmt.Sprint(n), decimal.Scale()) })
		case isUnsigned:
			return appendNumbers(to, chunk, func(n int32) float64 { return float64(uint32(n)) })
		case isPlain:
			return appendNumbers(to, chunk, widen[int32])
		}
	case *file.Int64ColumnChunkReader:
		switch {
		case isDecimal:
			return appendNumbers(to, chunk, func(n int64) float64 { return scaled(fmt.Sprint(n), decimal.Scale()) })
		case isUnsigned:
			return appendNumbers(to, chunk, func(n int64) float64 { return float64(uint64(n)) })
		case isPlain:
			return appendNumbers(to, chunk, widen[int64])
		}
	case *file.ByteArrayColumnChunkReader:
		if isDecimal {
			return appendNumbers(to, chunk, func(b parquet.ByteArray) float64 { return scaled(signedDigits(b), decimal.Scale()) })
		}
		return appendTexts(to, chunk, func(b parquet.ByteArray) string { return string(b) })
	case *file.FixedLenByteArrayColumnChunkReader:
		if isDecimal {
			return appendNumbers(to, chunk, func(b parquet.FixedLenByteArray) float64 { return scaled(signedDigits(b), decimal.Scale()) })
		}
	}
	leaveBlank(column, rows, kind)
	return nil
}

func widen[T int32 | int64 | float32 | float64](number T) float64 { return float64(number) }

// signedDigits reads a big-endian integer in two's complement.
func signedDigits(stored []byte) string {
	n := new(big.Int).SetBytes(stored)
	if len(stored) > 0 && stored[0] >= 0x80 {
		n.Sub(n, new(big.Int).Lsh(big.NewInt(1), uint(8*len(stored))))
	}
	return n.String()
}

// chunkTarget is a column that takes a row group's rows.
type chunkTarget struct {
	column  *spreadsheet.Column
	rows    int
	defined int16 // the definition level of a cell that is not null
}

type batchReader[T any] interface {
	ReadBatch(size int64, values []T, definitions, repetitions []int16) (rows int64, read int, err error)
	Err() error
}

func appendNumbers[T any](to chunkTarget, chunk batchReader[T], convert func(T) float64) error {
	return appendCells(&to.column.Numbers, to, chunk, convert, math.NaN())
}

func appendTexts[T any](to chunkTarget, chunk batchReader[T], text func(T) string) error {
	return appendCells(&to.column.Cells, to, chunk, func(stored T) spreadsheet.Value { return textCell(text(stored)) }, spreadsheet.Value{})
}

// appendCells reads one row at a time where values point into a page, which the next page overwrites.
func appendCells[T, Cell any](cells *[]Cell, to chunkTarget, chunk batchReader[T], convert func(T) Cell, blank Cell) error {
	size := to.rows
	switch any(*new(T)).(type) {
	case parquet.ByteArray, parquet.FixedLenByteArray:
		size = 1
	}
	values, levels := make([]T, size), make([]int16, size)
	for left := to.rows; left > 0; {
		rows, _, err := chunk.ReadBatch(int64(min(size, left)), values, levels, nil)
		if err = errors.Join(err, chunk.Err()); err != nil {
			return err
		}
		if rows == 0 {
			return errors.New("it has fewer rows than the file says")
		}
		next := 0
		for _, level := range levels[:rows] {
			if level < to.defined {
				*cells = append(*cells, blank)
				continue
			}
			*cells = append(*cells, convert(values[next]))
			next++
		}
		left -= int(rows)
	}
	return nil
}
