package chart

import (
	"slices"

	"github.com/ecosweep/ecosweep/internal/output/frame"
)

// data is a chart's table: columns of texts, then columns of numbers.
type data struct{ *frame.Frame }

func newData(texts []string, numbers ...string) data {
	var fields []frame.Field
	for _, name := range texts {
		fields = append(fields, frame.Field{Name: name, Type: frame.Text})
	}
	for _, name := range numbers {
		fields = append(fields, frame.Field{Name: name, Type: frame.Float})
	}
	return data{frame.New(fields...)}
}

func (d data) add(texts []string, numbers ...float64) {
	for k, text := range texts {
		d.Columns[k].Texts = append(d.Columns[k].Texts, text)
	}
	for k, number := range numbers {
		column := d.Columns[len(texts)+k]
		column.Floats = append(column.Floats, number)
	}
}

func (d data) withoutBlankTexts() *frame.Frame {
	d.Columns = slices.DeleteFunc(d.Columns, func(c *frame.Column) bool {
		return c.Type == frame.Text && !slices.ContainsFunc(c.Texts, func(text string) bool { return text != "" })
	})
	return d.Frame
}
