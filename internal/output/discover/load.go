package discover

import (
	"context"
	"fmt"
	"maps"
	"math"
	"path/filepath"
	"runtime"
	"slices"
	"strings"

	"golang.org/x/sync/errgroup"

	"github.com/ecosweep/ecosweep/internal/input/design"
	"github.com/ecosweep/ecosweep/internal/input/modeldata"
	"github.com/ecosweep/ecosweep/internal/inputerr"
	"github.com/ecosweep/ecosweep/internal/output/frame"
	"github.com/ecosweep/ecosweep/internal/output/manifest"
	"github.com/ecosweep/ecosweep/internal/splitmix"
)

var statuses = []string{"optimal", "infeasible", "unbounded", "time_limit", "rejected", "error"}

// data is what PRIM works on.
type data struct {
	parameters []*parameter
	isCase     []uint8
	total      count
	isGrid     bool
	warnings   []string
}

func (d *data) warn(format string, args ...any) {
	d.warnings = append(d.warnings, fmt.Sprintf(format, args...))
}

// gathered is a column as it is read. Texts are held as their positions in the order of appearance.
type gathered struct {
	frame.Field
	values    []float64
	texts     []string
	positions map[string]int
}

func (g *gathered) add(column *frame.Column, row int) {
	if g.Type != frame.Text {
		g.values = append(g.values, numberAt(column, row))
		return
	}
	position, known := g.positions[column.Texts[row]]
	if !known {
		position = len(g.texts)
		g.texts = append(g.texts, strings.Clone(column.Texts[row]))
		g.positions[g.texts[position]] = position
	}
	g.values = append(g.values, float64(position))
}

func load(ctx context.Context, dir string, m *manifest.Manifest, o Options) (*data, error) {
	reader, err := frame.Open(tablePath(dir, o.Table))
	if err != nil {
		return nil, err
	}
	defer reader.Close()
	parser := &conditionParser{rest: o.Where, fields: reader.Fields, elsewhere: func(name string) string { return elsewhere(dir, m, o.Table, name) }}
	where, err := parser.parse()
	if err != nil {
		return nil, err
	}
	fields, err := parameterFields(dir, reader.Fields, o)
	if err != nil {
		return nil, err
	}
	rows := m.Tables[o.Table].Rows
	s := &scan{where: where, comparisons: parser.comparisons, share: min(1, float64(o.Cells)/float64(rows)/float64(len(fields))), nulls: map[string]int{}, seen: map[*comparison]map[string]bool{}}
	for _, field := range fields {
		s.columns = append(s.columns, &gathered{Field: field, values: make([]float64, 0, int(s.share*float64(rows))), positions: map[string]int{}})
	}
	if err := s.read(ctx, reader); err != nil {
		return nil, err
	}
	d := &data{isCase: s.isCase, total: s.total}
	if s.share < 1 {
		d.warn("the boxes rest on a random sample of %d of the %d rows, to bound memory", d.total.rows, rows)
	}
	for _, name := range slices.Sorted(maps.Keys(s.nulls)) {
		d.warn("%s is null in %d of the rows, which are then no cases; to count those that failed, add \"or status != optimal\"", name, s.nulls[name])
	}
	d.sort(s.columns)
	d.weigh(m, o.Table)
	return d, s.checkTexts()
}

func tablePath(dir, table string) string { return filepath.Join(dir, table+".arrow") }

// elsewhere points to another table that has a column, as `solutions` has the measures of a weights analysis.
func elsewhere(dir string, m *manifest.Manifest, table, column string) string {
	if _, written := m.Tables["solutions"]; !written || table == "solutions" {
		return ""
	}
	reader, err := frame.Open(tablePath(dir, "solutions"))
	if err != nil {
		return ""
	}
	defer reader.Close()
	if !slices.Contains(fieldNames(reader.Fields), column) {
		return ""
	}
	return " in " + table + "; it is in solutions, so add --table solutions"
}

// parameterFields returns the columns that the study sets, or those of them that the options name.
func parameterFields(dir string, all []frame.Field, o Options) ([]frame.Field, error) {
	fields := slices.DeleteFunc(slices.Clone(all), func(f frame.Field) bool { return f.Role == "" || f.Role == frame.RoleMeasure })
	if len(fields) == 0 {
		return nil, inputerr.Place{File: dir}.Errorf("the table %s has no parameters to set limits on; discover needs a study with `scenarios`", o.Table)
	}
	if len(o.Parameters) == 0 {
		return fields, nil
	}
	for _, pattern := range o.Parameters {
		if !slices.ContainsFunc(fields, func(f frame.Field) bool { return modeldata.Match(pattern, f.Name) }) {
			return nil, inputerr.Place{File: "--parameter"}.Errorf("there is no parameter %q%s", pattern, inputerr.Suggest(pattern, fieldNames(fields)))
		}
	}
	return slices.DeleteFunc(fields, func(f frame.Field) bool {
		return !slices.ContainsFunc(o.Parameters, func(pattern string) bool { return modeldata.Match(pattern, f.Name) })
	}), nil
}

// scan is one reading of the table.
type scan struct {
	where       *condition
	comparisons []*comparison
	share       float64 // of the rows that are kept
	columns     []*gathered
	isCase      []uint8
	total       count
	// nulls counts, by column of numbers, the rows that are no cases and lack it.
	nulls map[string]int
	// seen holds some of the texts that each comparison met, and its own if it did.
	seen map[*comparison]map[string]bool
}

func (s *scan) read(ctx context.Context, reader *frame.Reader) error {
	var names []string
	for _, column := range s.columns {
		names = append(names, column.Name)
	}
	for _, c := range s.comparisons {
		names, s.seen[c] = append(names, c.field.Name), map[string]bool{}
	}
	var number uint64
	return reader.Scan(names, func(part *frame.Frame) error {
		for i, c := range s.comparisons {
			c.column = part.Columns[len(s.columns)+i]
			s.noteTexts(c)
		}
		var kept []int
		for row := range part.Len() {
			number++
			if float64(splitmix.Mix(number*splitmix.Golden)) <= s.share*math.MaxUint64 {
				kept = append(kept, row)
				s.judge(row)
			}
		}
		for i, column := range s.columns {
			for _, row := range kept {
				column.add(part.Columns[i], row)
			}
		}
		return ctx.Err()
	})
}

func (s *scan) judge(row int) {
	if s.where.holds(row) {
		s.isCase, s.total = append(s.isCase, 1), s.total.plus(count{1, 1})
		return
	}
	s.isCase, s.total = append(s.isCase, 0), s.total.plus(count{1, 0})
	at := slices.IndexFunc(s.comparisons, func(c *comparison) bool { return c.field.Type != frame.Text && isNull(c.column, row) })
	if at >= 0 {
		s.nulls[s.comparisons[at].field.Name]++
	}
}

func (s *scan) noteTexts(c *comparison) {
	const enough = 1000 // to suggest one from
	seen := s.seen[c]
	for _, text := range c.column.Texts {
		if !seen[text] && (len(seen) < enough || text == c.text) {
			seen[strings.Clone(text)] = true
		}
	}
}

// checkTexts refuses a text that its column never holds, which is a misspelling, unless it is a status.
func (s *scan) checkTexts() error {
	for _, c := range s.comparisons {
		known := slices.Sorted(maps.Keys(s.seen[c]))
		if c.field.Name == "status" {
			known = statuses
		}
		if c.field.Type == frame.Text && !slices.Contains(known, c.text) {
			return wherePlace.Errorf("%s is never %q%s", c.field.Name, c.text, inputerr.Suggest(c.text, known))
		}
	}
	return nil
}

// sort makes a parameter of each column that varies and has no gaps.
func (d *data) sort(columns []*gathered) {
	sorted := make([]*parameter, len(columns))
	var group errgroup.Group
	group.SetLimit(runtime.GOMAXPROCS(0))
	for i, column := range columns {
		if slices.ContainsFunc(column.values, math.IsNaN) {
			d.warn("%s gets no limits, as some rows have no value of it", column.Name)
			continue
		}
		group.Go(func() error {
			sorted[i] = newParameter(column.Field, column.values, column.texts)
			return nil
		})
	}
	_ = group.Wait() // no task fails
	d.parameters = slices.DeleteFunc(sorted, func(p *parameter) bool { return p == nil || p.levels() < 2 })
}

// weigh finds how many rows share a draw: a scenario's points, a future's policies, and in a sobol or
// morris design the half of a block in which the parameter has one value.
func (d *data) weigh(m *manifest.Manifest, table string) {
	draws, policies := float64(m.Scenarios), []string(nil)
	if m.Cross != nil {
		draws, policies = float64(m.Cross.Futures), m.Cross.Columns
	}
	if (m.Design == design.Sobol || m.Design == design.Morris) && m.Sensitivity != nil {
		draws = 2 * float64(m.Sensitivity.Units)
	}
	combinations := 1.0
	for _, p := range d.parameters {
		combinations *= float64(p.levels())
		if p.Role == frame.RoleVary && !slices.Contains(policies, p.Name) {
			p.repeats = max(1, float64(d.total.rows)/draws)
		}
	}
	rows := m.Tables[table].Rows
	d.isGrid = (m.Design == design.Grid || m.Design == "") && int64(d.total.rows) == rows && math.Mod(float64(rows), combinations) == 0
	for _, p := range d.parameters {
		if d.isGrid {
			p.repeats = 1
		}
	}
}
