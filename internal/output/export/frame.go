package export

import "github.com/ecosweep/ecosweep/internal/output/frame"

// CSV writes a small table that is in memory, as `ecosweep export` writes a stored one. It has a column at least.
func CSV(f *frame.Frame) (text []byte) {
	for _, column := range f.Columns {
		text = append(appendCSVText(text, column.Name), ',')
	}
	text[len(text)-1] = '\n'
	for row := range f.Len() {
		for _, column := range f.Columns {
			text = append(appendCSVCell(text, column, row), ',')
		}
		text[len(text)-1] = '\n'
	}
	return text
}
