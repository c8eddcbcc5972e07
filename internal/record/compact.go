package record

import (
	"errors"
	"strings"

	"github.com/ecosweep/ecosweep/internal/output/frame"
	"github.com/ecosweep/ecosweep/proto"
)

// Names are most of a large model's `variables` and `duals`. A compact batch has each once, and
// carries such a table as three:
//
//	NAME.names   the distinct names
//	NAME.runs    scenario, owner and length of each run of rows that share the first two
//	NAME.cells   each row's place in the names, and its value

var detailTables = []int{VariablesTable, DualsTable}

// dictionary numbers texts. They mostly come in the same order again, so it first tries the one that followed last time.
type dictionary struct {
	texts    []string
	numbers  map[string]int64
	follower []int64
	last     int64
}

func (d *dictionary) number(text string) int64 {
	if len(d.texts) == 0 {
		d.texts, d.follower, d.numbers = []string{""}, []int64{0}, map[string]int64{"": 0}
	}
	number := d.follower[d.last]
	if d.texts[number] != text {
		var known bool
		if number, known = d.numbers[text]; !known {
			text = strings.Clone(text) // or it would keep its whole batch in memory
			number = int64(len(d.texts))
			d.texts, d.follower, d.numbers[text] = append(d.texts, text), append(d.follower, 0), number
		}
		d.follower[d.last] = number
	}
	d.last = number
	return number
}

// EncodeCompact is Encode for a block of a large model.
func (b *Block) EncodeCompact() (*proto.Batch, error) {
	rest := Block{Frames: append([]*frame.Frame(nil), b.Frames...), Notes: b.Notes, layout: b.layout}
	var compact []namedFrame
	for _, id := range detailTables {
		if f := b.Frames[id]; f != nil && f.Len() > 0 {
			compact, rest.Frames[id] = append(compact, compacted(b.layout.Tables[id].Name, f)...), nil
		}
	}
	batch, err := rest.Encode()
	if err != nil {
		return nil, err
	}
	tables, err := encodeTables(compact)
	batch.Tables = append(batch.Tables, tables...)
	return batch, err
}

func compacted(name string, f *frame.Frame) []namedFrame {
	var names dictionary
	scenarios, owners := f.Columns[0].Ints, f.Columns[1].Ints
	runScenarios, runOwners, lengths, places := ints("scenario", nil), ints("owner", nil), ints("length", nil), make([]int64, f.Len())
	for row, text := range f.Columns[2].Texts {
		places[row] = names.number(text)
		if row == 0 || scenarios[row] != scenarios[row-1] || owners[row] != owners[row-1] {
			runScenarios.Ints, runOwners.Ints = append(runScenarios.Ints, scenarios[row]), append(runOwners.Ints, owners[row])
			lengths.Ints = append(lengths.Ints, 0)
		}
		lengths.Ints[len(lengths.Ints)-1]++
	}
	return []namedFrame{
		{name + ".names", frameOf(texts("name", names.texts))},
		{name + ".runs", frameOf(runScenarios, runOwners, lengths)},
		{name + ".cells", frameOf(ints("name", places), floats("value", f.Columns[3].Floats))},
	}
}

// expandDetails fills in the tables that a compact batch carries.
func (b *Block) expandDetails(tables map[string]*frame.Frame) error {
	for _, id := range detailTables {
		name, f := b.layout.Tables[id].Name, b.Frames[id]
		names, runs, cells := tables[name+".names"], tables[name+".runs"], tables[name+".cells"]
		if cells == nil {
			continue
		}
		if f == nil || names == nil || runs == nil {
			return errors.New("a batch's table " + name + " is not in this version's form")
		}
		f.Columns[0].Ints, f.Columns[1].Ints = make([]int64, 0, cells.Len()), make([]int64, 0, cells.Len())
		for run, length := range runs.Columns[2].Ints {
			fill(&f.Columns[0].Ints, int(length), runs.Columns[0].Ints[run])
			fill(&f.Columns[1].Ints, int(length), runs.Columns[1].Ints[run])
		}
		f.Columns[2].Texts, f.Columns[3].Floats = make([]string, cells.Len()), cells.Columns[1].Floats
		for row, place := range cells.Columns[0].Ints {
			f.Columns[2].Texts[row] = names.Columns[0].Texts[place]
		}
	}
	return nil
}
