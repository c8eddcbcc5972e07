package sweep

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
//	points     solution, objective, status, follower, gap, message, duals (a list)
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

func (a *answers) encode() (*proto.Batch, error) {
	var distinct []*solution
	for i := range a.points {
		if s := a.points[i].solution; s != nil && s.number == 0 {
			distinct = append(distinct, s)
			s.number = int64(len(distinct))
		}
	}
	var lists listPacker
	frames := []namedFrame{{"solutions", solutionFrame(distinct, &lists)}, {"points", pointFrame(a.points, &lists)}}
	tables, err := encodeTables(append(frames, lists.tables()...))
	return &proto.Batch{Tables: tables, Numbers: a.numbers, Starts: a.starts, Open: a.open, Basis: a.basis, Notes: a.notes}, err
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

func pointFrame(points []point, lists *listPacker) *frame.Frame {
	n := len(points)
	numbers, objectives, prices := ints("solution", make([]int64, n)), floats("objective", make([]float64, n)), ints("duals", nil)
	statuses, followers, gaps, messages := ints("status", nil), floats("follower", nil), floats("gap", nil), texts("message", nil)
	for i := range points {
		p := &points[i]
		objectives.Floats[i] = p.objective
		if p.solution != nil {
			numbers.Ints[i] = p.solution.number
		}
		sparse(&statuses.Ints, n, i, int64(p.status))
		sparse(&followers.Floats, n, i, p.follower)
		sparse(&gaps.Floats, n, i, p.gap)
		if p.message != "" || p.duals != nil {
			sparse(&messages.Texts, n, i, strings.ToValidUTF8(p.message, "?"))
			sparse(&prices.Ints, n, i, lists.add(p.duals))
		}
	}
	columns := []*frame.Column{numbers, objectives, statuses, followers, gaps, messages, prices}
	return frameOf(slices.DeleteFunc(columns, func(c *frame.Column) bool { return c.Len() == 0 })...)
}

func solutionFrame(distinct []*solution, lists *listPacker) *frame.Frame {
	keys, nonzeros := ints("key", nil), ints("variables", nil)
	var measures []*frame.Column
	listOf := map[int64]int64{}
	for _, s := range distinct {
		if listOf[s.key] == 0 {
			listOf[s.key] = lists.add(&s.variables)
		}
		keys.Ints, nonzeros.Ints = append(keys.Ints, s.key), append(nonzeros.Ints, listOf[s.key])
		for k, value := range s.measures {
			if k == len(measures) {
				measures = append(measures, floats(strconv.Itoa(k), make([]float64, 0, len(distinct))))
			}
			measures[k].Floats = append(measures[k].Floats, value)
		}
	}
	return frameOf(append([]*frame.Column{keys, nonzeros}, measures...)...)
}

func decodeAnswers(batch *proto.Batch) (a *answers, err error) {
	tables, err := decodeTables(batch.Tables)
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
	points := decodePoints(tables["points"], decodeSolutions(tables["solutions"], lists), lists)
	return &answers{points: points, numbers: batch.Numbers, starts: batch.Starts, open: batch.Open, basis: batch.Basis, notes: batch.Notes}, nil
}

func decodePoints(f *frame.Frame, distinct []solution, lists []namedValues) []point {
	if f == nil {
		return nil
	}
	points := make([]point, f.Len())
	column := func(name string) *frame.Column {
		if c := f.Column(name); c != nil {
			return c
		}
		return &frame.Column{}
	}
	objectives := column("objective").Floats
	for i, number := range column("solution").Ints {
		points[i].objective = objectives[i]
		if number > 0 {
			points[i].solution = &distinct[number-1]
		}
	}
	for i, value := range column("status").Ints {
		points[i].status = status(value)
	}
	for i, value := range column("follower").Floats {
		points[i].follower = value
	}
	for i, value := range column("gap").Floats {
		points[i].gap = value
	}
	for i, value := range column("message").Texts {
		points[i].message = value
	}
	for i, number := range column("duals").Ints {
		points[i].duals = &lists[number]
	}
	return points
}

func decodeSolutions(f *frame.Frame, lists []namedValues) []solution {
	if f == nil {
		return nil
	}
	distinct, measures := make([]solution, f.Len()), f.Columns[2:]
	for i, key := range f.Columns[0].Ints {
		distinct[i] = solution{key: key, variables: lists[f.Columns[1].Ints[i]], measures: make([]float64, len(measures))}
		for k, column := range measures {
			distinct[i].measures[k] = column.Floats[i]
		}
	}
	return distinct
}
