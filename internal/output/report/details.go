package report

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/ecosweep/ecosweep/internal/output/frame"
	"github.com/ecosweep/ecosweep/internal/output/frame/seek"
	"github.com/ecosweep/ecosweep/internal/output/report/words"
)

// detailBudget bounds the nonzeros that one comparison holds in memory.
const detailBudget = 1 << 20

// owner is what rows of details belong to: a solution in `variables`, or a point in `duals`.
type owner struct{ scenario, id int64 }

// ownerAt is the solution of a row.
func ownerAt(t *seek.Table, row int64) owner {
	return owner{t.Column("scenario").Int(row), t.Column("solution").Int(row)}
}

// comparison holds the nonzeros of several owners, to tell which of them set the owners apart.
type comparison struct {
	names   []string // in order of appearance
	tallies []detailTally
	// values holds each owner's nonzeros. An owner that has no solution, or is beyond the budget, is absent.
	values map[owner][]detail
}

type detail struct {
	name  int
	value float64
}

type detailTally struct {
	count           int
	least, greatest float64
}

func (r *result) decisions(solutions []owner) *comparison {
	return r.compare("variables", "solution", solutions)
}

func (r *result) compare(name, ownerColumn string, owners []owner) *comparison {
	c := &comparison{values: map[owner][]detail{}}
	if _, written := r.Tables[name]; !written {
		return c
	}
	// In the table's order, each search starts near the last one's end.
	owners = slices.Compact(slices.SortedFunc(slices.Values(owners), func(a, b owner) int {
		return cmp.Or(cmp.Compare(a.scenario, b.scenario), cmp.Compare(a.id, b.id))
	}))
	t, numbers, budget := r.table(name), map[string]int{}, int64(detailBudget)
	var scenario seek.Span
	for i, o := range owners {
		if i == 0 || o.scenario != owners[i-1].scenario {
			scenario = r.rows(name, o.scenario)
		}
		if o.id == frame.NullInt {
			continue
		}
		if rows := t.Column(ownerColumn).Find(scenario, o.id); rows.Len() <= budget {
			c.values[o], budget = c.read(t, rows, numbers), budget-rows.Len()
		}
	}
	for i := range c.tallies {
		if tally := &c.tallies[i]; tally.count < len(c.values) {
			tally.least, tally.greatest = min(tally.least, 0), max(tally.greatest, 0)
		}
	}
	return c
}

func (c *comparison) read(t *seek.Table, rows seek.Span, numbers map[string]int) []detail {
	names, values := t.Column("name"), t.Column("value")
	details, number := make([]detail, 0, rows.Len()), -1
	for row := rows.From; row < rows.To; row++ {
		name, value := names.Bytes(row), values.Float(row)
		// Names mostly come in the order in which they first did, which saves looking them up.
		number++
		if number == len(c.names) || c.names[number] != string(name) {
			var seen bool
			if number, seen = numbers[string(name)]; !seen {
				number = len(c.names)
				c.names, c.tallies = append(c.names, string(name)), append(c.tallies, detailTally{least: value, greatest: value})
				numbers[c.names[number]] = number
			}
		}
		tally := &c.tallies[number]
		tally.count++
		if value < tally.least {
			tally.least = value
		} else if value > tally.greatest {
			tally.greatest = value
		}
		details = append(details, detail{number, value})
	}
	return details
}

func (t detailTally) size() float64 { return max(math.Abs(t.least), math.Abs(t.greatest)) }

// swing is how far the owners differ in a name, from 0 (not at all) to 1 (some do without it) or more.
func (t detailTally) swing() float64 {
	const invisible = 1e-5 // in the digits that are shown
	if t.greatest-t.least <= invisible*t.size() {
		return 0
	}
	return (t.greatest - t.least) / t.size()
}

// prominence orders names for a reader. Range alone would favour a large quantity that barely moves,
// and swing alone a trifle that comes and goes. Their product needs both.
func (t detailTally) prominence() float64 { return t.swing() * t.swing() * t.size() }

// leading ranks the names in which the owners differ, and the rest.
func (c *comparison) leading() (differing, common []int) {
	for name, tally := range c.tallies {
		if tally.swing() > 0 {
			differing = append(differing, name)
		} else {
			common = append(common, name)
		}
	}
	c.rank(differing, detailTally.prominence)
	c.rank(common, detailTally.size)
	return differing, common
}

// rank puts the names with the highest scores first. Families, such as flow[…] and build[…], take turns:
// they have different units, and flows of thousands would hide every yes-or-no decision.
func (c *comparison) rank(names []int, score func(detailTally) float64) {
	scores, turns, members := each(c.tallies, score), make([]int, len(c.names)), map[string]int{}
	slices.SortFunc(names, func(a, b int) int { return cmp.Or(cmp.Compare(scores[b], scores[a]), a-b) })
	for _, name := range names {
		family := familyOf(c.names[name])
		turns[name] = members[family]
		members[family]++
	}
	slices.SortStableFunc(names, func(a, b int) int { return turns[a] - turns[b] })
}

// familyOf drops a name's index, however a modelling tool writes it: flow[a,b], flow(a_b) or flow_12_3.
func familyOf(name string) string {
	if at := strings.IndexAny(name, "[("); at >= 0 {
		return name[:at]
	}
	return strings.TrimRight(name, "0123456789_#")
}

// addRows appends the leading names to a table that has a column for each owner, and says what it left out.
func (c *comparison) addRows(t *table, owners []owner, things, source string, most int) {
	differing, common := c.leading()
	differing = head(differing, most)
	common = head(common, most-len(differing))
	for kind, names := range [][]int{differing, common} {
		slices.Sort(names)           // the model's own order keeps related names together
		if len(names) > sideBySide { // but in a long list it would bury what matters
			slices.SortStableFunc(names, func(a, b int) int { return cmp.Compare(c.tallies[b].prominence(), c.tallies[a].prominence()) })
		}
		for i, name := range names {
			next := row{Cells: append([]string{words.Name(c.names[name])}, words.Numbers(c.across(name, owners))...)}
			if i == 0 && len(owners) > 1 {
				next.Group = things + []string{" that differ", " in common"}[kind]
			}
			t.Rows = append(t.Rows, next)
		}
	}
	t.noteRest(len(differing)+len(common), int64(len(c.names)), "nonzeros", source)
}

func (c *comparison) across(name int, owners []owner) []float64 {
	return each(owners, func(o owner) float64 {
		details, present := c.values[o]
		if !present {
			return math.NaN()
		}
		for _, d := range details {
			if d.name == name {
				return d.value
			}
		}
		return 0
	})
}

// describer returns a function that gives an owner's leading decisions, for a tip.
func (c *comparison) describer() func(owner) tipGroup {
	differing, common := c.leading()
	ranks, order := make([]int, len(c.names)), slices.Concat(differing, common)
	for rank, name := range order {
		ranks[name] = rank
	}
	described := map[owner]tipGroup{}
	return func(o owner) tipGroup {
		details, present := c.values[o]
		if group, done := described[o]; done || !present {
			return group
		}
		first := newLeaders[detail](tipDecisions)
		for _, d := range details {
			first.offer(d, -float64(ranks[d.name]))
		}
		group := tipGroup{heading: "Decisions"}
		for _, d := range first.items {
			group.add(c.names[d.name], words.Number(d.value))
		}
		if rest := len(details) - len(first.items); rest > 0 {
			group.add("and "+words.Int(rest)+" more", "")
		} else if len(details) == 0 {
			group.add("all are zero", "")
		}
		described[o] = group
		return group
	}
}
