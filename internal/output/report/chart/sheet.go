package chart

import (
	"fmt"
	"html/template"
	"math"
	"strconv"
	"strings"

	"github.com/mattn/go-runewidth"
)

// A saved chart has plain shapes at fixed places, each with its own colours, and no style sheet.
// That is what word processors, LaTeX's converters and drawing programs all read alike.
const (
	ink, quiet, ruleColour, baseColour, wash, accent = "#1b2430", "#5a6675", "#e4e8ed", "#98a2b0", "#f4f6f8", "#e8590c"

	// Lengths are in pixels.
	sheetMargin, lineHeight = 16.0, 18.0
	textSize, titleSize     = 12.0, 15.0
	// charWidth is a generous width of a character, as a share of its size. The reader's font is not known.
	charWidth = 0.6
	// centred moves a line of text down, so that its middle is where its foot was.
	centred = 4
)

// palette is the light theme's .c0 to .c7.
var palette = [Colours]string{"#0072b2", "#e69f00", "#009e73", "#d55e00", "#cc79a7", "#56b4e9", "#444444", "#b8ab00"}

// px is a length on a sheet.
type px float64

func (p px) String() string {
	return strconv.FormatFloat(math.Round(float64(p)*100)/100+0, 'f', -1, 64)
}

// box is a part of a sheet, in which places are percentages.
type box struct{ left, top, width, height px }

func (b box) x(p percent) px { return b.left + b.width*px(p)/100 }
func (b box) y(p percent) px { return b.top + b.height*px(p)/100 }
func (b box) right() px      { return b.left + b.width }
func (b box) bottom() px     { return b.top + b.height }

// sheet is an SVG file that is being written, from the top down.
type sheet struct {
	markup
	width px
	// used is how far down the sheet is filled.
	used px
}

func newSheet(width px, title string) *sheet {
	s := &sheet{width: width, used: sheetMargin}
	for _, line := range breakLines(title, s.inner(), titleSize) {
		s.addf(`<text x="%v" y="%v" font-size="%v" font-weight="bold">%s</text>`, px(sheetMargin), s.used+titleSize, px(titleSize), line)
		s.used += titleSize + 7
	}
	return s
}

func (s *sheet) inner() px { return s.width - 2*sheetMargin }

// root has the attributes that make an SVG element a whole file.
func (s *sheet) root() template.HTML {
	return template.HTML(fmt.Sprintf(`xmlns="http://www.w3.org/2000/svg" width="%v" height="%v"`, s.width, s.height()))
}

func (s *sheet) height() px { return px(math.Ceil(float64(s.used + sheetMargin))) }

// drawing is the sheet on white, as a group.
func (s *sheet) drawing() template.HTML {
	var m markup
	m.addf(`<g class="sheet" font-family="Helvetica, Arial, sans-serif" font-size="%v" fill="%s"><rect width="%v" height="%v" fill="#ffffff"/>%s</g>`,
		px(textSize), ink, s.width, s.height(), s.html())
	return template.HTML(forXML(m.text.String()))
}

func (s *sheet) finish(title, description string) []byte {
	var file markup
	file.addf(`<?xml version="1.0" encoding="UTF-8"?>`+"\n"+`<svg %s viewBox="0 0 %v %v"><title>%s</title><desc>%s</desc>%s</svg>`+"\n",
		s.root(), s.width, s.height(), forXML(title), forXML(description), s.drawing())
	return []byte(file.text.String())
}

// forXML blanks the characters at which an XML reader gives up.
func forXML(text string) string {
	return strings.Map(func(r rune) rune {
		if r < ' ' && r != '\n' || r == 0xfffe || r == 0xffff {
			return ' '
		}
		return r
	}, text)
}

// beginSVG opens an SVG in the page, which shows the sheet wherever it is copied to. The page's
// style sheet hides the sheet, and shows in its place what is added before endSVG.
func (m *markup) beginSVG(copied *sheet, class, label string) {
	m.addf(`<svg %s class="%s" role="img" aria-label="%s">%s<g class="fluid" display="none">`, copied.root(), class, forXML(label), copied.drawing())
}

func (m *markup) endSVG() { m.addf(`</g></svg>`) }

func textWidth(text string, size px) px { return px(runewidth.StringWidth(text)) * size * charWidth }

// breakLines wraps a text at its spaces, and within a word that is too long for a line.
func breakLines(text string, room, size px) (lines []string) {
	most := max(2, int(room/size/charWidth))
	for word := range strings.FieldsSeq(text) {
		if last := len(lines) - 1; last >= 0 && runewidth.StringWidth(lines[last]+" "+word) <= most {
			lines[last] += " " + word
		} else {
			lines = append(lines, strings.Split(runewidth.Wrap(word, most), "\n")...)
		}
	}
	return lines
}

func (s *sheet) line(class, colour string, x1, y1, x2, y2 px) {
	s.addf(`<line class="%s" x1="%v" y1="%v" x2="%v" y2="%v" stroke="%s"/>`, class, x1, y1, x2, y2, colour)
}

func (s *sheet) rect(b box, paint template.HTML) {
	s.addf(`<rect x="%v" y="%v" width="%v" height="%v" %s/>`, b.left, b.top, b.width, b.height, paint)
}

func fill(colour string) template.HTML { return template.HTML(`fill="` + colour + `"`) }

func outline(inside, edge string, width px) template.HTML {
	return template.HTML(fmt.Sprintf(`fill="%s" stroke="%s" stroke-width="%v"`, inside, edge, width))
}

func (s *sheet) write(x, y px, anchor, colour, text string) {
	s.addf(`<text x="%v" y="%v" text-anchor="%s" fill="%s">%s</text>`, x, y+centred, anchor, colour, text)
}

func (s *sheet) xTick(b box, at percent, label string) {
	s.addf(`<text class="tick x" x="%v" y="%v" dy="17" text-anchor="middle" fill="%s">%s</text>`, b.x(at), b.bottom(), quiet, label)
}

func (s *sheet) yTick(b box, at percent, label string) {
	s.addf(`<text class="tick y" x="%v" y="%v" dy="%d" text-anchor="end" fill="%s">%s</text>`, b.left-8, b.y(at), centred, quiet, label)
}

// titleRoom is the depth that an axis's title takes, and tickRoom that of the labels under a box.
const titleRoom, tickRoom = 24, 22

// fitted is the size at which an axis's title fits its length. figures.js does the same.
func fitted(title string, room px) px {
	return min(textSize+1, room/max(1, textWidth(title, 1)))
}

func (s *sheet) xTitle(b box, title string) {
	s.addf(`<text class="axis x" x="%v" y="%v" text-anchor="middle" font-size="%v">%s</text>`,
		b.x(50), b.bottom()+tickRoom+lineHeight, fitted(title, b.width), title)
}

func (s *sheet) yTitle(b box, left px, title string) {
	s.addf(`<text class="axis y" transform="translate(%v %v) rotate(-90)" text-anchor="middle" font-size="%v">%s</text>`,
		left+textSize, b.y(50), fitted(title, b.height+2*tickRoom), title)
}

// legend sets the keys in lines across the sheet.
func (s *sheet) legend(keys []key) {
	const swatch, gap = 12, 16
	if len(keys) == 0 {
		return
	}
	x := px(sheetMargin)
	for _, k := range keys {
		lines := breakLines(k.name, s.inner()-swatch-gap, textSize)
		width := swatch + 6 + textWidth(k.name, textSize)
		if x > sheetMargin && x+width > s.width-sheetMargin {
			x, s.used = sheetMargin, s.used+lineHeight
		}
		s.swatch(k, box{x, s.used + 3, swatch, swatch})
		for i, line := range lines {
			s.used += px(min(i, 1)) * lineHeight
			s.write(x+swatch+6, s.used+lineHeight/2, "start", ink, line)
		}
		x += width + gap
	}
	s.used += lineHeight + 4
}

func (s *sheet) swatch(k key, b box) {
	switch k.shape {
	case dot:
		s.addf(`<circle cx="%v" cy="%v" r="5" %s/>`, b.x(50), b.y(50), k.paint)
	case stroke:
		s.rect(box{b.left, b.y(50) - 1, b.width, 2}, k.paint)
	default:
		s.rect(b, k.paint)
	}
}
