package record

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/ecosweep/ecosweep/internal/output/frame"
	"github.com/ecosweep/ecosweep/proto"
)

// A step's answers travel as these Arrow tables. A table with no rows is left out, and so is a
// column of `points` that holds only zeros. References to solutions and lists count from 1.
//
//	points     solution, objective, status, gap, message, duals (a list), then the extras
//	solutions  key, variables (a list), then each measure
//	lists      start and length in `patterns`
//	patterns   rows of `names`
//	values     every list's, one after another
//	names

type namedFrame struct {
	name string
	*frame.Frame
}

func frameOf(columns ...*frame.Column) *frame.Frame { return &frame.Frame{Columns: columns} }

func ints(name string, values []int64) *frame.Column {
	return &frame.Column{Field: frame.Field{Name: name, Type: frame.Int}, Ints: values}
}

func floats(name string, values []float64) *frame.Column {
	return &frame.Column{Field: frame.Field{Name: name, Type: frame.Float}, Floats: values}
}

func texts(name string, values []string) *frame.Column {
	return &frame.Column{Field: frame.Field{Name: name, Type: frame.Text}, Texts: values}
}

func encodeTables(tables []namedFrame) (encoded []*proto.ArrowTable, err error) {
	for _, t := range tables {
		if t.Frame == nil || t.Len() == 0 {
			continue
		}
		stream, err := t.Encode()
		if err != nil {
			return nil, err
		}
		encoded = append(encoded, &proto.ArrowTable{Name: t.name, Stream: stream})
	}
	return encoded, nil
}

func decodeTables(encoded []*proto.ArrowTable) (map[string]*frame.Frame, error) {
	tables := map[string]*frame.Frame{}
	for _, t := range encoded {
		var err error
		if tables[t.Name], err = frame.Decode(t.Stream); err != nil {
			return nil, fmt.Errorf("table %s of a batch: %w", t.Name, err)
		}
	}
	return tables, nil
}

// EncodePoints gives the tables of a batch.
func EncodePoints(points []Point) ([]*proto.ArrowTable, error) {
	var distinct []*Solution
	for i := range points {
		if s := points[i].Solution; s != nil && s.number == 0 {
			distinct = append(distinct, s)
			s.number = int64(len(distinct))
		}
	}
	var lists listPacker
	frames := []namedFrame{{"solutions", solutionFrame(distinct, &lists)}, {"points", pointFrame(points, &lists)}}
	return encodeTables(append(frames, lists.tables()...))
}

// sparse sets element i of a column of n, which it creates at the first value that is not zero.
func sparse[T comparable](column *[]T, n, i int, value T) {
	var zero T
	if value == zero {
		return
	}
	if *column == nil {
		*column = make([]T, n)
	}
	(*column)[i] = value
}

func pointFrame(points []Point, lists *listPacker) *frame.Frame {
	n := len(points)
	numbers, objectives, prices := ints("solution", make([]int64, n)), floats("objective", make([]float64, n)), ints("duals", nil)
	statuses, gaps, messages := ints("status", nil), floats("gap", nil), texts("message", nil)
	for i := range points {
		p := &points[i]
		objectives.Floats[i] = p.Objective
		if p.Solution != nil {
			numbers.Ints[i] = p.Solution.number
		}
		sparse(&statuses.Ints, n, i, int64(p.Status))
		sparse(&gaps.Floats, n, i, p.Gap)
		if p.Message != "" || p.Duals != nil {
			sparse(&messages.Texts, n, i, strings.ToValidUTF8(p.Message, "?"))
			sparse(&prices.Ints, n, i, lists.add(p.Duals))
		}
	}
	columns := append([]*frame.Column{numbers, objectives, statuses, gaps, messages, prices}, extraColumns(points)...)
	return frameOf(slices.DeleteFunc(columns, func(c *frame.Column) bool { return c.Len() == 0 })...)
}

// extraName is the name of a point's k-th extra in a batch. Checkpoints fix the first.
func extraName(k int) string {
	if k == 0 {
		return "follower"
	}
	return "extra" + strconv.Itoa(k)
}

func extraColumns(points []Point) (columns []*frame.Column) {
	width := 0
	for i := range points {
		width = max(width, len(points[i].Extras))
	}
	for k := range width {
		cells := make([]float64, len(points))
		for i := range points {
			cells[i] = points[i].Extra(k)
		}
		columns = append(columns, floats(extraName(k), cells))
	}
	return columns
}

func solutionFrame(distinct []*Solution, lists *listPacker) *frame.Frame {
	keys, nonzeros := ints("key", nil), ints("variables", nil)
	var measures []*frame.Column
	listOf := map[int64]int64{}
	for _, s := range distinct {
		if listOf[s.Key] == 0 {
			listOf[s.Key] = lists.add(&s.Variables)
		}
		keys.Ints, nonzeros.Ints = append(keys.Ints, s.Key), append(nonzeros.Ints, listOf[s.Key])
		for k, value := range s.Measures {
			if k == len(measures) {
				measures = append(measures, floats(strconv.Itoa(k), make([]float64, 0, len(distinct))))
			}
			measures[k].Floats = append(measures[k].Floats, value)
		}
	}
	return frameOf(append([]*frame.Column{keys, nonzeros}, measures...)...)
}

// DecodePoints is the inverse of EncodePoints.
func DecodePoints(encoded []*proto.ArrowTable) (points []Point, err error) {
	tables, err := decodeTables(encoded)
	if err != nil {
		return nil, err
	}
	defer func() {
		// The transport has checked the bytes, so only another program's batch can have indices out of range.
		if cause := recover(); cause != nil {
			err = fmt.Errorf("a batch is not in this version's form: %v", cause)
		}
	}()
	lists := unpackLists(tables)
	return decodePoints(tables["points"], decodeSolutions(tables["solutions"], lists), lists), nil
}

func decodePoints(f *frame.Frame, distinct []Solution, lists []NamedValues) []Point {
	if f == nil {
		return nil
	}
	points := make([]Point, f.Len())
	column := func(name string) *frame.Column {
		if c := f.Column(name); c != nil {
			return c
		}
		return &frame.Column{}
	}
	objectives := column("objective").Floats
	for i, number := range column("solution").Ints {
		points[i].Objective = objectives[i]
		if number > 0 {
			points[i].Solution = &distinct[number-1]
		}
	}
	for i, value := range column("status").Ints {
		points[i].Status = Status(value)
	}
	for k := 0; f.Column(extraName(k)) != nil; k++ {
		for i, value := range f.Column(extraName(k)).Floats {
			points[i].Extras = append(points[i].Extras, value)
		}
	}
	for i, value := range column("gap").Floats {
		points[i].Gap = value
	}
	for i, value := range column("message").Texts {
		points[i].Message = value
	}
	for i, number := range column("duals").Ints {
		points[i].Duals = &lists[number]
	}
	return points
}

func decodeSolutions(f *frame.Frame, lists []NamedValues) []Solution {
	if f == nil {
		return nil
	}
	distinct, measures := make([]Solution, f.Len()), f.Columns[2:]
	for i, key := range f.Columns[0].Ints {
		distinct[i] = Solution{Key: key, Variables: lists[f.Columns[1].Ints[i]], Measures: make([]float64, len(measures))}
		for k, column := range measures {
			distinct[i].Measures[k] = column.Floats[i]
		}
	}
	return distinct
}
