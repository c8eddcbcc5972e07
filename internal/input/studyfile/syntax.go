package studyfile

import (
	"regexp"
	"strconv"
	"strings"
)

var yamlMessage = regexp.MustCompile(`^yaml: (?:line (\d+): )?(.*)`)

// slips are the usual causes of syntax errors: what the library then says, and what the line looks like.
var slips = []struct {
	cause, line *regexp.Regexp
	advice      string
}{
	{
		regexp.MustCompile(`tab|any token`), regexp.MustCompile(`^ *\t\s*\S`),
		"indent with spaces, not tabs",
	},
	{
		regexp.MustCompile(`expected ','|alphabetic|anchor`), regexp.MustCompile(`[\[{,]\s*(?:[^"'#]*[\s,])?[\w.*]+\[`),
		`inside {…} or […], put a name that has brackets in quotes, as in "use[*]"`,
	},
	{
		regexp.MustCompile(`alphabetic|anchor`), regexp.MustCompile(`(^|[-:,\[{])\s*\*`),
		"put text that starts with * in quotes; otherwise it refers to an anchor",
	},
	{
		regexp.MustCompile(`any token`), regexp.MustCompile("^\\s*```"),
		"remove the Markdown fence around the study",
	},
	{
		regexp.MustCompile(`escape|hexdecimal`), regexp.MustCompile(`"[^"]*\\`),
		"a backslash is special between double quotes; use / in paths, or single quotes",
	},
}

// syntaxError reports the library's error. That leaves out line 1, and often names the line
// before the fault, or the one where the enclosing block began.
func (p *parser) syntaxError(err error, text string) {
	reported, cause := 0, err.Error()
	if parts := yamlMessage.FindStringSubmatch(cause); parts != nil {
		reported, _ = strconv.Atoi(parts[1])
		cause = abbreviate(parts[2])
	}
	reported = max(reported, 1)
	if strings.Contains(cause, "exceeded max depth") {
		p.failAt(reported, tooDeep, maxDepth)
		return
	}
	// An unknown anchor comes with no line at all.
	lines, reach := strings.Split(text, "\n"), 3
	if strings.Contains(cause, "unknown anchor") {
		reach = len(lines)
	}
	for i := reported - 1; i < min(len(lines), reported-1+reach); i++ {
		for _, slip := range slips {
			if slip.cause.MatchString(cause) && slip.line.MatchString(lines[i]) {
				p.failAt(i+1, "not valid YAML: %s; %s", cause, slip.advice)
				return
			}
		}
	}
	p.failAt(reported, "not valid YAML: %s", cause)
}
