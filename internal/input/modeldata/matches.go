package modeldata

import (
	"iter"
	"strings"
)

// Matches yields, for each cell of a target, a name that tells it from the others, and its exact address.
// The name is the row's key, followed by the column where the address has a wildcard there.
func (s *Set) Matches(t *Target) iter.Seq2[string, string] {
	wildColumn := strings.Contains(t.address[strings.LastIndex(t.address, "].")+1:], "*")
	return func(yield func(name, address string) bool) {
		for cell := range t.Cells() {
			address := s.cellAddress(cell.Table, cell.Column, cell.Row)
			name := address
			switch setting, index, isIndexed := strings.Cut(address, "["); {
			case cell.Table < len(s.tables) && wildColumn:
				name = s.tables[cell.Table].address(cell.Row) + "," + s.field(cell.Table, cell.Column).Name
			case cell.Table < len(s.tables):
				name = s.tables[cell.Table].address(cell.Row)
			case isIndexed && strings.HasPrefix(t.address, setting+"["):
				name = strings.TrimSuffix(index, "]")
			}
			if !yield(name, address) {
				return
			}
		}
	}
}

// rowsAt returns the rows that have exactly this address, without a search.
func (l *layout) rowsAt(address string) []int {
	l.indexing.Do(func() {
		l.addressed = make(map[string][]int, len(l.lines))
		for row := range l.lines {
			l.addressed[l.address(row)] = append(l.addressed[l.address(row)], row)
		}
	})
	return l.addressed[address]
}
