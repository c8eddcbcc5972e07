package report_test

import (
	"encoding/base64"
	"encoding/csv"
	"encoding/xml"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"reflect"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/ecosweep/ecosweep/internal/testkit/testenv"
)

var savedFile = regexp.MustCompile(`download="([^"]*)" href="data:[^,"]*,([^"]*)"`)

// element is a part of an SVG file.
type element struct {
	XMLName    xml.Name
	Attributes []xml.Attr `xml:",any,attr"`
	Children   []element  `xml:",any"`
	Text       string     `xml:",chardata"`
}

func parseSVG(t testing.TB, text string) (root element) {
	t.Helper()
	if err := xml.Unmarshal([]byte(text), &root); err != nil || root.XMLName.Space != "http://www.w3.org/2000/svg" {
		t.Fatalf("not SVG: %v\n%.500s", err, text)
	}
	return root
}

func (e element) all(tag string) (found []element) {
	for _, child := range e.Children {
		if tag == "" || child.XMLName.Local == tag {
			found = append(found, child)
		}
		found = append(found, child.all(tag)...)
	}
	return found
}

func (e element) get(name string) string {
	for _, a := range e.Attributes {
		if a.Name.Local == name {
			return a.Value
		}
	}
	return ""
}

func (e element) number(name string) float64 {
	value, _ := strconv.ParseFloat(e.get(name), 64)
	return value
}

func (e element) words() string {
	var texts []string
	for _, text := range e.all("text") {
		texts = append(texts, text.Text)
	}
	return strings.Join(texts, " | ")
}

// saved is what a figure's links hold.
type saved struct {
	name, svg string
	root      element
	rows      [][]string
}

// figures reads every figure's files, and checks that they stand alone.
func (o *outcome) figures(t testing.TB) (figures []saved) {
	t.Helper()
	links := savedFile.FindAllStringSubmatch(o.source, -1)
	if len(links) != 2*len(o.find("figure", "")) {
		t.Fatalf("%d files for %d figures", len(links), len(o.find("figure", "")))
	}
	for pair := range slices.Chunk(links, 2) {
		svg, _ := base64.StdEncoding.DecodeString(pair[0][2])
		data, _ := base64.StdEncoding.DecodeString(pair[1][2])
		f := saved{name: pair[0][1], svg: string(svg), root: parseSVG(t, string(svg))}
		var err error
		if f.rows, err = csv.NewReader(strings.NewReader(string(data))).ReadAll(); err != nil || len(f.rows) < 2 {
			t.Errorf("%s has the data %q: %v", f.name, data, err)
		}
		for _, e := range f.root.all("") {
			switch tag := e.XMLName.Local; {
			case slices.Contains([]string{"title", "desc", "g", "text"}, tag):
			case !slices.Contains([]string{"rect", "circle", "path", "line"}, tag):
				t.Errorf("%s holds a %s", f.name, tag)
			case e.get("fill")+e.get("stroke") == "":
				t.Errorf("%s has a %s with no colour of its own", f.name, tag)
			}
			if x, y := e.number("x")+e.number("cx"), e.number("y")+e.number("cy"); x < 0 || y < 0 || x > f.root.number("width") || y > f.root.number("height") {
				t.Errorf("in %s, %v lies outside", f.name, e)
			}
		}
		figures = append(figures, f)
	}
	return figures
}

func (f saved) expectRows(t *testing.T, want string) {
	t.Helper()
	if got := fmt.Sprint(f.rows); got != want {
		t.Errorf("%s has the data\n%s, want\n%s", f.name, got, want)
	}
}

// readOff returns the value at which each circle lies along an axis, going by the ticks' labels as a reader does.
func readOff(root element, axis string) (values []float64) {
	var places, labels []float64
	for _, text := range root.all("text") {
		if strings.HasPrefix(text.get("class"), "tick "+axis) {
			label, _ := strconv.ParseFloat(strings.ReplaceAll(text.Text, ",", ""), 64)
			places, labels = append(places, text.number(axis)), append(labels, label)
		}
	}
	last := len(places) - 1
	for _, circle := range root.all("g")[1].all("circle") { // the frame, within the sheet
		values = append(values, math.Round(labels[0]+(circle.number("c"+axis)-places[0])*(labels[last]-labels[0])/(places[last]-places[0])))
	}
	return values
}

func expectPoints(t *testing.T, root element, want string) {
	t.Helper()
	if got := strings.ReplaceAll(fmt.Sprint(readOff(root, "x"), readOff(root, "y")), "-0", "0"); got != want {
		t.Errorf("the marks lie at %s, want %s", got, want)
	}
}

func TestASavedFigureHasItsTitlesLegendAndData(t *testing.T) {
	f := run(t, frontier+`scenarios: {design: grid, vary: {price: {target: "cost[landfill]", values: [50, 40]}}}`).figures(t)[0]
	expect(t, "figure", f.root.words(), []string{"price = 50 | price = 40", "| co2 (t) | cost"})
	expectPoints(t, f.root, "[790 640 100 790 640 100] [6000 6600 9000 5400 6000 9000]")
	f.expectRows(t, "[[series co2 (t) cost buried] [price = 50 790 6000 60] [price = 50 640 6600 60] [price = 50 100 9000 0] "+
		"[price = 40 790 5400 60] [price = 40 640 6000 60] [price = 40 100 9000 0]]")
}

func TestASavedMapHasEveryCell(t *testing.T) {
	f := run(t, bilevel).figures(t)[0]
	if best := f.rows[1+2*7+4]; len(f.rows) != 1+7*4 || fmt.Sprint(best) != "[40 20 3000 yes]" {
		t.Errorf("%d rows, with %q", len(f.rows), best)
	}
	expect(t, "figure", f.root.words(), []string{"| tax | fee |", "3,000", "best"})
}

func TestFiguresAreWrittenWithoutABrowser(t *testing.T) {
	o, folder := run(t, frontier), filepath.Join(t.TempDir(), "new", "figures")
	report := func(flags ...string) (int, string) {
		command := exec.Command(testenv.Binary(t), append([]string{"report", o.dir}, flags...)...)
		output, _ := command.CombinedOutput()
		return command.ProcessState.ExitCode(), string(output)
	}
	if code, output := report("--figures", folder, "--x-axis", "buried", "--y-axis", "co2"); code != 0 || !strings.Contains(output, folder) {
		t.Fatal(output)
	}
	svg, err := os.ReadFile(filepath.Join(folder, "01-co2-against-buried.svg"))
	if files, _ := os.ReadDir(folder); err != nil || len(files) != 2 {
		t.Fatal(err, files)
	}
	expectPoints(t, parseSVG(t, string(svg)), "[60 60 0] [790 640 100]")
	for flags, want := range map[string]string{"--x-axis=buriedd": `did you mean "buried"`, "--figures=" + o.path(): "cannot make the folder"} {
		if code, output := report(flags); code != 2 || !strings.Contains(output, want) {
			t.Errorf("%s: exit status %d:\n%s", flags, code, output)
		}
	}
}

func TestLongNamesLeaveThePageSmall(t *testing.T) {
	var parameters []string
	for i, target := range []string{"cost[landfill]", "cost[burn]", "cost[recycle]", "upper[recycle]"} {
		parameters = append(parameters, fmt.Sprintf(`%s%d: {target: %q, range: {from: 101, to: 160, points: %d}}`, strings.Repeat("界", 99), i, target, []int{20, 20, 3, 3}[i]))
	}
	o := run(t, solve+"scenarios: {design: grid, vary: {"+strings.Join(parameters, ", ")+"}}")
	o.expectOnPage(t, "no room for this figure's files", "Save as")
	if len(o.source) > 5e6 {
		t.Errorf("the page has %d bytes", len(o.source))
	}
}

func TestANameIsNoFormulaInAFiguresData(t *testing.T) {
	f := run(t, frontier+`scenarios: {design: grid, vary: {"=1+1": {target: "cost[landfill]", values: [50, 40]}}}`).figures(t)[0]
	if name := f.rows[1][0]; name != "'=1+1 = 50" {
		t.Errorf("got %q", name)
	}
}

func TestSensitivityPanelsShareScaleAndOrder(t *testing.T) {
	for _, design := range []string{"sobol", "morris", "random"} {
		var layouts []string
		// The price moves the cost, and the tonnes move co2, by amounts that are far apart.
		for _, f := range run(t, solve+strings.Replace(designs[design], "[40, 120]", "[40, 60]", 1)).figures(t) {
			if f.rows[0][0] != "name" {
				continue
			}
			layout := f.rows[1][0] + " " + f.rows[len(f.rows)-1][0]
			for _, text := range f.root.all("text") {
				if text.get("class") == "tick x" {
					layout += fmt.Sprint(" ", text.Text, " at ", text.get("x"))
				}
			}
			layouts = append(layouts, layout)
		}
		if len(layouts) < 2 || len(slices.Compact(slices.Clone(layouts))) != 1 || !strings.HasPrefix(layouts[0], "price tonnes") {
			t.Errorf("%s: %q", design, layouts)
		}
	}
}

func TestAGridIsDrawnOverItsParameters(t *testing.T) {
	grid := `scenarios: {design: grid, vary: {tonnes: {target: "rhs[waste]", range: {from: 90, to: 190, points: %d}}, price: {target: "cost[landfill]", range: {from: 41, to: 49, points: %d}}}}`
	for name, analysis := range analyses {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			o := run(t, analysis+fmt.Sprintf(grid, 11, 3))
			o.expectSound(t)
			o.expectOnPage(t, "Across the grid", "price = 41 price = 45 price = 49")
			for _, phrase := range []string{"lie from", "median", "95%"} {
				if name != "weights" && strings.Contains(textOf(o.find("body", "")[0])+o.summary, phrase) {
					t.Errorf("a grid has %q", phrase)
				}
			}
		})
	}
	// Every further tonne is recycled, and emits 1 t.
	figures := run(t, solve+fmt.Sprintf(grid, 11, 9)).figures(t)
	if co2 := figures[1]; len(co2.rows) != 1+11*9 || fmt.Sprint(co2.rows[:3]) != "[[tonnes price co2 (t)] [90 41 780] [100 41 790]]" {
		t.Errorf("%s starts with %q", co2.name, co2.rows[:3])
	}
}

var inlineSVG = regexp.MustCompile(`(?s)<svg [^>]*class="(?:chart|ticks)".*?</svg></div>`)

func TestAnSVGCopiedFromThePageShowsTheSavedFigure(t *testing.T) {
	grid := `scenarios: {vary: {a: {target: "upper[landfill]", values: {range}}, b: {target: "cost[landfill]", values: {range}}}}`
	for _, o := range []*outcome{
		run(t, frontier), runNamed(t, solve+designs["table"]), run(t, solve+strings.ReplaceAll(grid, "{range}", "[5,10,15,20,25,30,35,40,45,50]")),
	} {
		copies, figures := inlineSVG.FindAllString(o.source, -1), o.figures(t)
		if len(copies) != len(figures) || len(copies) == 0 {
			t.Fatalf("%d SVGs for %d figures", len(copies), len(figures))
		}
		for i, text := range copies {
			root, file := parseSVG(t, strings.TrimSuffix(text, "</div>")), figures[i].root
			shown := slices.DeleteFunc(root.Children, func(e element) bool { return e.get("display") == "none" })
			if !reflect.DeepEqual(shown, file.Children[2:]) || root.get("width") != file.get("width") || root.get("height") != file.get("height") {
				t.Errorf("the copy of %s is %.1000s", figures[i].name, text)
			}
		}
	}
}

func TestATradeoffAlongAnLPsFrontierHasALine(t *testing.T) {
	o := runPath(t, "../../../examples/wio/eco-efficiency.yaml")
	o.expectOnPage(t, "A line joins neighbouring solutions")
	lines := o.find("path", "line")
	if len(lines) != 2 || strings.Count(attribute(lines[0], "d"), "L") != 99 {
		t.Errorf("two frontiers of 100 points have %d lines", len(lines))
	}
}
