// Package docs_test keeps the manual true: its commands run, and its links lead somewhere.
package docs_test

import (
	"bytes"
	"io/fs"
	"net/url"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
	"unicode"

	"github.com/yuin/goldmark"
	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/extension"
	"github.com/yuin/goldmark/text"

	"github.com/ecosweep/ecosweep/internal/testkit/testenv"
)

// page is what the tests need of a Markdown file.
type page struct {
	// script holds the sh blocks on the lines that they have in the file, so that the shell's line numbers are the page's.
	script string
	// quoted holds the text blocks.
	quoted  string
	links   []string
	anchors []string
}

// manual lists README.md and the pages under docs/, from the checkout's top folder.
func manual(t *testing.T) []string {
	t.Helper()
	names := []string{"README.md"}
	err := fs.WalkDir(os.DirFS(testenv.Root()), "docs", func(name string, _ fs.DirEntry, err error) error {
		if filepath.Ext(name) == ".md" {
			names = append(names, name)
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	return names
}

func read(t *testing.T, name string) page {
	t.Helper()
	source, err := os.ReadFile(filepath.Join(testenv.Root(), name))
	if err != nil {
		t.Fatal(err)
	}
	return parse(source)
}

func parse(source []byte) (p page) {
	root := goldmark.New(goldmark.WithExtensions(extension.Table)).Parser().Parse(text.NewReader(source))
	_ = ast.Walk(root, func(node ast.Node, entering bool) (ast.WalkStatus, error) { // the visitor returns no error
		if entering {
			p.take(node, source)
		}
		return ast.WalkContinue, nil
	})
	return p
}

func (p *page) take(node ast.Node, source []byte) {
	switch node := node.(type) {
	case *ast.Link:
		p.links = append(p.links, string(node.Destination))
	case *ast.Image:
		p.links = append(p.links, string(node.Destination))
	case *ast.Heading:
		base := anchor(string(node.Lines().Value(source)))
		name := base
		for n := 1; slices.Contains(p.anchors, name); n++ {
			name = base + "-" + strconv.Itoa(n)
		}
		p.anchors = append(p.anchors, name)
	case *ast.FencedCodeBlock:
		if string(node.Language(source)) == "text" {
			p.quoted += string(node.Lines().Value(source))
		}
		if string(node.Language(source)) == "sh" && node.Lines().Len() > 0 {
			above := bytes.Count(source[:node.Lines().At(0).Start], []byte("\n"))
			p.script += strings.Repeat("\n", above-strings.Count(p.script, "\n")) + string(node.Lines().Value(source))
		}
	}
}

// anchor is the name that GitHub gives a heading.
func anchor(heading string) string {
	return strings.Map(func(r rune) rune {
		switch {
		case r == ' ':
			return '-'
		case unicode.IsLetter(r) || unicode.IsDigit(r) || r == '-' || r == '_':
			return unicode.ToLower(r)
		}
		return -1
	}, heading)
}

func TestAPageIsTakenApart(t *testing.T) {
	p := parse([]byte("# The table `best`, again\n```sh\na\n```\n| x |\n|---|\n| [y](y.md#z) |\n\n```console\n[b](c)\n```\n```sh\nd\n```\n"))
	if p.script != "\n\na\n"+strings.Repeat("\n", 9)+"d\n" || !slices.Equal(p.links, []string{"y.md#z"}) || p.anchors[0] != "the-table-best-again" {
		t.Errorf("got %+q", p)
	}
}

func TestLinksLeadSomewhere(t *testing.T) {
	for _, name := range manual(t) {
		t.Run(name, func(t *testing.T) {
			for _, link := range read(t, name).links {
				checkLink(t, name, link)
			}
		})
	}
}

func checkLink(t *testing.T, from, link string) {
	address, err := url.Parse(link)
	if err != nil {
		t.Error(err)
	}
	if err != nil || address.IsAbs() {
		return
	}
	target := from
	if address.Path != "" {
		target = filepath.Join(filepath.Dir(from), address.Path)
	}
	if _, err := os.Stat(filepath.Join(testenv.Root(), target)); err != nil || !filepath.IsLocal(target) {
		t.Errorf("%s: the checkout has no such file", link)
	} else if address.Fragment != "" && filepath.Ext(target) == ".md" && !slices.Contains(read(t, target).anchors, address.Fragment) {
		t.Errorf("%s: there is no such heading", link)
	}
}

func TestTheReadmeLeadsToEveryPage(t *testing.T) {
	links := read(t, "README.md").links
	for _, name := range manual(t)[1:] {
		if !slices.ContainsFunc(links, func(link string) bool { return strings.HasPrefix(link, name) }) {
			t.Errorf("README.md has no link to %s", name)
		}
	}
}
