package record

import (
	"slices"

	"github.com/ecosweep/ecosweep/internal/output/frame"
)

// listPacker packs lists of named values: solutions' variables and points' duals. Neighbouring
// points mostly have the same names, and then share one pattern of them.
type listPacker struct {
	starts, lengths []int64 // of each list's pattern
	patterns        []int64
	values          [][]float64
	names           []string
	numbers         map[string]int64
	previous        *NamedValues
}

// add returns the list's number, from 1, or 0 for an empty one.
func (p *listPacker) add(list *NamedValues) int64 {
	if list == nil || len(list.Index) == 0 {
		return 0
	}
	if p.previous != nil && slices.EqualFunc(list.Index, p.previous.Index, func(a, b int64) bool { return list.Names[a] == p.previous.Names[b] }) {
		p.starts = append(p.starts, p.starts[len(p.starts)-1])
	} else {
		p.starts = append(p.starts, int64(len(p.patterns)))
		for _, at := range list.Index {
			p.patterns = append(p.patterns, p.number(list.Names[at]))
		}
	}
	p.previous, p.lengths, p.values = list, append(p.lengths, int64(len(list.Index))), append(p.values, list.Values)
	return int64(len(p.starts))
}

func (p *listPacker) number(name string) int64 {
	number, known := p.numbers[name]
	if !known {
		if p.numbers == nil {
			p.numbers = map[string]int64{}
		}
		number = int64(len(p.names))
		p.numbers[name], p.names = number, append(p.names, name)
	}
	return number
}

func (p *listPacker) tables() []namedFrame {
	return []namedFrame{
		{"lists", frameOf(ints("start", p.starts), ints("length", p.lengths))},
		{"patterns", frameOf(ints("name", p.patterns))},
		{"values", frameOf(floats("value", slices.Concat(p.values...)))},
		{"names", frameOf(texts("name", p.names))},
	}
}

// unpackLists returns the lists by their numbers. List 0 is empty.
func unpackLists(tables map[string]*frame.Frame) []NamedValues {
	lists, f := []NamedValues{{}}, tables["lists"]
	if f == nil {
		return lists
	}
	names, patterns, values := tables["names"].Columns[0].Texts, tables["patterns"].Columns[0].Ints, tables["values"].Columns[0].Floats
	for i, start := range f.Columns[0].Ints {
		length := f.Columns[1].Ints[i]
		lists, values = append(lists, NamedValues{names, patterns[start : start+length], values[:length]}), values[length:]
	}
	return lists
}
