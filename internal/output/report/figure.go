package report

import (
	"cmp"
	"crypto/rand"
	"encoding/base64"
	"errors"
	"fmt"
	"html/template"
	"os"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/ecosweep/ecosweep/internal/inputerr"
	"github.com/ecosweep/ecosweep/internal/output/export"
	"github.com/ecosweep/ecosweep/internal/output/report/chart"
)

// figure is a chart with its words. Whatever is added to a page can be saved as SVG, PNG and CSV.
type figure struct {
	Title, Caption string
	Chart          chart.Chart

	// The page fills in the rest.
	Drawing  template.HTML
	name     string // of its files, without the extension
	svg, csv []byte
	embedded bool
}

// embeddedBytes bounds the files that a page holds, which only thousands of very long names can reach.
const embeddedBytes = 3 << 19

// draw numbers and draws the figures that have something to show, and drops the others.
func (p *page) draw(figures []figure) (drawn []figure) {
	for _, f := range figures {
		if f.Chart != nil {
			f.Drawing = f.Chart.HTML(p.stamp + f.Title)
		}
		if f.Drawing == "" {
			continue
		}
		f.name = fmt.Sprintf("%02d-%s", len(p.figures)+1, fileStem(cmp.Or(f.Title, f.Chart.Name())))
		description := strings.NewReplacer(hintWithDecisions, "", hintWithoutDecisions, "").Replace(f.Caption)
		f.svg, f.csv = f.Chart.SVG(p.stamp+f.Title, strings.TrimSpace(description)), export.CSV(f.Chart.Data())
		if size := len(f.svg) + len(f.csv); p.embedded+size <= embeddedBytes {
			f.embedded, p.embedded = true, p.embedded+size
		}
		drawn, p.figures = append(drawn, f), append(p.figures, f)
	}
	return drawn
}

var (
	unitInTitle  = regexp.MustCompile(` \([^()]*\)`)
	unsafeInName = regexp.MustCompile(`[^a-z0-9_]+`)
)

// fileStem makes a name that every file system, shell and LaTeX takes as it is.
func fileStem(title string) string {
	const longest = 80
	stem := unsafeInName.ReplaceAllString(strings.ToLower(unitInTitle.ReplaceAllString(title, "")), "-")
	return cmp.Or(strings.Trim(stem[:min(len(stem), longest)], "-"), "figure")
}

// Links hold the figure's files, so that saving them needs no script. figures.js makes the PNG.
func (f figure) Links() template.HTML {
	if !f.embedded {
		return `<p class="save">The page has no room for this figure's files. To save them: ecosweep report DIR --figures FOLDER</p>`
	}
	encode := base64.StdEncoding.EncodeToString
	return template.HTML(fmt.Sprintf(`<p class="save">Save as <a download="%[1]s.svg" href="data:image/svg+xml;base64,%[2]s">SVG</a>`+
		`<a download="%[1]s.png" href="#" hidden>PNG</a><a download="%[1]s.csv" href="data:text/csv;charset=utf-8;base64,%[3]s">CSV</a></p>`,
		f.name, encode(f.svg), encode(f.csv)))
}

func (p *page) saveFigures(folder string) error {
	if folder == "" {
		return nil
	}
	if err := os.MkdirAll(folder, 0o777); err != nil {
		return inputerr.Place{File: "--figures"}.Errorf("cannot make the folder %s: %v", folder, errors.Unwrap(err))
	}
	for _, f := range p.figures {
		path := filepath.Join(folder, f.name)
		if err := cmp.Or(writeFile(path+".svg", f.svg), writeFile(path+".csv", f.csv)); err != nil {
			return err
		}
	}
	return nil
}

// writeFile makes a file appear whole, by rename.
func writeFile(path string, content []byte) error {
	draft := filepath.Join(filepath.Dir(path), ".ecosweep-report-"+rand.Text())
	err := os.WriteFile(draft, content, 0o666)
	if err == nil {
		err = os.Rename(draft, path)
	}
	if err != nil {
		_ = os.Remove(draft) // it may not exist
		return fmt.Errorf("writing %s: %w", path, errors.Unwrap(err))
	}
	return nil
}
