// Package chart draws each chart three ways: in the page, as an SVG file that stands alone, and as a table.
//
// In the page, positions are percentages and nothing is scaled, so a chart fills any width while its text
// and marks keep their size. It takes its colours from the report's style sheet, and needs no script.
// Its SVG also holds the file's drawing, which is what shows when that SVG is copied out of the page.
// A mark may carry the number of a tip, from 1. Every text is escaped.
package chart

import (
	"fmt"
	"html"
	"html/template"
	"math"
	"strconv"
	"strings"

	"github.com/ecosweep/ecosweep/internal/output/frame"
)

// Chart is a Plot, Bars or a Heat.
type Chart interface {
	// HTML is the chart in the page. It is empty if there is nothing to draw, and the other methods are then not called.
	// The title shows only in a copy of its SVG.
	HTML(title string) template.HTML
	// SVG is the chart as a file, under a title that may be empty.
	SVG(title, description string) []byte
	// Data is the numbers that are drawn, in full precision.
	Data() *frame.Frame
	// Name says what the chart shows, for a figure that has no title.
	Name() string
}

const (
	// Colours is the number of series that can be told apart.
	Colours = 8
	// Grey is the one of them that recedes.
	Grey = 6
)

// percent is a position in a drawing, from its left or its top.
type percent float64

func (p percent) String() string { return p.units() + "%" }

// units is the position in a drawing of 100 by 100 that is stretched to fit.
func (p percent) units() string {
	return strconv.FormatFloat(math.Round(float64(p)*100)/100+0, 'f', -1, 64)
}

// markup is a part of a page that is being written.
type markup struct{ text strings.Builder }

// addf appends markup. Arguments of type string are escaped; a template.HTML is not.
func (m *markup) addf(format string, args ...any) {
	for i, arg := range args {
		if text, ok := arg.(string); ok {
			args[i] = html.EscapeString(text)
		}
	}
	fmt.Fprintf(&m.text, format, args...)
}

func (m *markup) html() template.HTML { return template.HTML(m.text.String()) }

func tipAttribute(tip int) template.HTML {
	if tip == 0 {
		return ""
	}
	return template.HTML(` data-tip="` + strconv.Itoa(tip) + `"`)
}

// key is an entry of a legend. Its class draws the swatch in the page, and its shape and paint in a file.
type key struct {
	class, name string
	shape       shape
	paint       template.HTML
}

type shape int

const (
	square shape = iota
	dot
	stroke
)

func (m *markup) legend(keys []key) {
	if len(keys) == 0 {
		return
	}
	m.addf(`<ul class="legend">`)
	for _, k := range keys {
		m.addf(`<li><i class="%s"></i>%s</li>`, k.class, k.name)
	}
	m.addf(`</ul>`)
}

func colourClass(colour int) string { return "c" + strconv.Itoa(colour%Colours) }

func finite(value float64) bool { return !math.IsNaN(value) && !math.IsInf(value, 0) }
