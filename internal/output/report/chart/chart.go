// Package chart draws charts as SVG in HTML, for the classes of the report's style sheet.
//
// Positions are percentages and nothing is scaled, so a chart fills any width while its text and
// marks keep their size. It needs no script. A mark may carry the number of a tip, from 1.
// Every text is escaped.
package chart

import (
	"fmt"
	"html"
	"html/template"
	"math"
	"strconv"
	"strings"
)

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

// key is an entry of a legend. Its class draws the swatch.
type key struct{ class, name string }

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
