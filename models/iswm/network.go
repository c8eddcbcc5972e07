package iswm

import (
	"errors"
	"fmt"
	"slices"

	"github.com/ecosweep/ecosweep/internal/inputerr"
	"github.com/ecosweep/ecosweep/models"
)

// role is what a node does with waste.
type role uint8

const (
	source role = iota
	processing
	biological
	thermal
	landfill
	roleCount
)

var roleNames = []string{"source", "processing", "biological", "thermal", "landfill"}

// paths lists where each role may send waste: the eight kinds of path in the paper's table 2.
var paths = [roleCount][]role{
	source:     {processing, thermal, landfill},
	processing: {biological, thermal, landfill},
	biological: {landfill},
	thermal:    {landfill},
}

// network is the checked shape of a region. Its numbers stay in the tables.
type network struct {
	generation, facilities, routes, materials, projects models.Table

	periods  []string
	periodOf map[string]int
	nodes    []node // the sources, in the order of their table, then the facilities
	nodeOf   map[string]int
	links    []link
	mix      []schedule // of each material

	faults   []error
	warnings []string
}

type node struct {
	name     string
	role     role
	rows     schedule // in `facilities`, or for a source in `generation`
	in, out  []int    // links
	projects []project
}

type link struct {
	from, to int
	rows     schedule // in `routes`
}

type project struct{ row, period int }

// readNetwork joins the tables by name, and reports everything that does not fit.
func readNetwork(in models.Inputs) (*network, error) {
	n := &network{
		generation: in.Table("generation"),
		facilities: in.Table("facilities"),
		routes:     in.Table("routes"),
		materials:  in.Table("materials"),
		projects:   in.Table("projects"),
	}
	n.readSources()
	if len(n.faults) > 0 {
		return nil, errors.Join(n.faults...)
	}
	n.readFacilities()
	n.readRoutes()
	n.readMaterials()
	n.readProjects()
	// A misspelt name would also show as a missing route.
	if len(n.faults) == 0 {
		n.check(in)
	}
	return n, errors.Join(n.faults...)
}

func (n *network) fault(t models.Table, row int, column, format string, args ...any) {
	n.faults = append(n.faults, t.Errorf(row, column, format, args...))
}

func (n *network) warn(t models.Table, row int, column, format string, args ...any) {
	n.warnings = append(n.warnings, t.Errorf(row, column, format, args...).Error())
}

func (n *network) readSources() {
	n.periods = n.generation.Wide()
	if len(n.periods) == 0 {
		n.fault(n.generation, -1, "", "there is no period: add a column of tonnes for each, such as 2030")
	}
	if n.generation.Len() == 0 {
		n.fault(n.generation, -1, "", "there is no source: add a row for each")
	}
	n.periodOf = make(map[string]int, len(n.periods))
	for t, period := range n.periods {
		n.periodOf[period] = t
	}
	size := n.generation.Len() + n.facilities.Len()
	n.nodes, n.nodeOf = make([]node, 0, size), make(map[string]int, size)
	for row, name := range n.generation.Texts("source") {
		n.nodeOf[name] = row
		n.nodes = append(n.nodes, node{name: name, role: source, rows: schedule{general: row}})
	}
}

func (n *network) readFacilities() {
	kinds, periods := n.facilities.Texts("kind"), n.facilities.Texts("period")
	for row, name := range n.facilities.Texts("facility") {
		kind := role(slices.Index(roleNames, kinds[row]))
		index, known := n.nodeOf[name]
		if !known {
			index = len(n.nodes)
			n.nodeOf[name] = index
			n.nodes = append(n.nodes, node{name: name, role: kind, rows: emptySchedule()})
		}
		switch facility := &n.nodes[index]; facility.role {
		case kind:
			n.enter(&facility.rows, n.facilities, row, periods[row])
		case source:
			n.fault(n.facilities, row, "facility", "%q is also a source in generation; give one of them another name", name)
		default:
			n.fault(n.facilities, row, "kind", "%q is %s in an earlier row, and a facility keeps its kind", name, roleNames[facility.role])
		}
	}
}

func (n *network) readRoutes() {
	origins, destinations, periods := n.routes.Texts("from"), n.routes.Texts("to"), n.routes.Texts("period")
	linkOf := make(map[[2]int]int, len(origins))
	n.links = make([]link, 0, len(origins))
	for row := range origins {
		from, knownFrom := n.findNode(n.routes, row, "from", origins[row])
		to, knownTo := n.findNode(n.routes, row, "to", destinations[row])
		if !knownFrom || !knownTo {
			continue
		}
		a, b := &n.nodes[from], &n.nodes[to]
		if !slices.Contains(paths[a.role], b.role) {
			n.fault(n.routes, row, "to", "waste cannot go from %q (%s) to %q (%s): %s",
				a.name, roleNames[a.role], b.name, roleNames[b.role], describePaths(a.role))
			continue
		}
		index, known := linkOf[[2]int{from, to}]
		if !known {
			index = len(n.links)
			linkOf[[2]int{from, to}] = index
			n.links = append(n.links, link{from: from, to: to, rows: emptySchedule()})
			a.out, b.in = append(a.out, index), append(b.in, index)
		}
		n.enter(&n.links[index].rows, n.routes, row, periods[row])
	}
}

func describePaths(from role) string {
	switch to := paths[from]; len(to) {
	case 0:
		return "nothing leaves a landfill"
	case 1:
		return "its residue can only go to a landfill"
	default:
		return fmt.Sprintf("it can send to %s, %s and %s facilities", roleNames[to[0]], roleNames[to[1]], roleNames[to[2]])
	}
}

func (n *network) readMaterials() {
	periods := n.materials.Texts("period")
	materialOf := make(map[string]int, len(periods))
	for row, name := range n.materials.Texts("material") {
		if _, known := materialOf[name]; !known {
			materialOf[name] = len(n.mix)
			n.mix = append(n.mix, emptySchedule())
		}
		n.enter(&n.mix[materialOf[name]], n.materials, row, periods[row])
	}
}

func (n *network) readProjects() {
	periods := n.projects.Texts("period")
	for row, name := range n.projects.Texts("facility") {
		index, knownFacility := n.findNode(n.projects, row, "facility", name)
		t, knownPeriod := n.findPeriod(n.projects, row, periods[row])
		if !knownFacility || !knownPeriod {
			continue
		}
		facility := &n.nodes[index]
		if facility.role == source {
			n.fault(n.projects, row, "facility", "%q is a source, and only a facility can be built or expanded", name)
			continue
		}
		facility.projects = append(facility.projects, project{row: row, period: t})
	}
}

func (n *network) findNode(t models.Table, row int, column, name string) (int, bool) {
	index, known := n.nodeOf[name]
	if !known {
		names := slices.Concat(n.generation.Texts("source"), n.facilities.Texts("facility"))
		n.fault(t, row, column, "%q is in neither generation nor facilities%s", name, inputerr.Suggest(name, names))
	}
	return index, known
}

func (n *network) findPeriod(t models.Table, row int, name string) (int, bool) {
	index, known := n.periodOf[name]
	if !known {
		n.fault(t, row, "period", "%q is not a column of generation%s", name, inputerr.Suggest(name, n.periods))
	}
	return index, known
}

// route returns the row of `routes` that holds for a link in period t, or absent if the link or
// one of its ends does not exist then.
func (n *network) route(index, t int) int {
	l := &n.links[index]
	if n.nodes[l.from].rows.at(t) == absent || n.nodes[l.to].rows.at(t) == absent {
		return absent
	}
	return l.rows.at(t)
}
