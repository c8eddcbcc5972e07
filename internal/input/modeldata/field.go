package modeldata

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/ecosweep/ecosweep/internal/input/spreadsheet"
	"github.com/ecosweep/ecosweep/internal/inputerr"
	"github.com/ecosweep/ecosweep/models"
)

// content is a checked value: a number, or a text. Blank is NaN and "".
type content struct {
	number float64
	text   string
}

var (
	blank    = content{number: math.NaN()}
	errBlank = errors.New("a value is needed here")
)

const (
	yes = "yes"
	no  = "no"
)

// Spreadsheets write TRUE and FALSE in the user's language.
var (
	yesWords = []string{yes, "y", "true", "t", "1", "on", "x", "ja", "wahr", "oui", "vrai", "si", "sí", "sì", "verdadero", "vero", "waar", "はい", "○"}
	noWords  = []string{no, "n", "false", "f", "0", "off", "nein", "falsch", "non", "faux", "falso", "nee", "onwaar", "いいえ", "×"}
)

// numberReader reads a number by the conventions of the place where it stands.
type numberReader func(spreadsheet.Value) (float64, error)

func studyNumber(value spreadsheet.Value) (float64, error) {
	if value.IsNumber {
		return value.Number, nil
	}
	if number, ok := spreadsheet.ParseNumber(value.Text); ok {
		return number, nil
	}
	return 0, spreadsheet.NotANumber(value.Text)
}

func defaultOf(field *models.Field) content {
	if field.Default == "" {
		return blank
	}
	value, err := interpret(field, spreadsheet.Text(field.Default), studyNumber)
	if err != nil {
		panic(fmt.Sprintf("the default of %q: %v", field.Name, err))
	}
	return value
}

// interpret checks a value against all of a field but Refers. The error is a cause without a place.
func interpret(field *models.Field, value spreadsheet.Value, readNumber numberReader) (content, error) {
	switch {
	case value.IsBlank() && !field.Optional:
		return blank, errBlank
	case value.IsBlank():
		return defaultOf(field), nil
	case field.Type == models.Number:
		number, err := readNumber(value)
		if err != nil {
			return blank, err
		}
		return content{number: number}, checkDomain(field.Domain, number)
	case field.Type == models.YesNo:
		return yesOrNo(value.String())
	}
	return oneOf(field.OneOf, value.String())
}

func yesOrNo(text string) (content, error) {
	// A column of 0 and 1 with blanks in it comes out of pandas as 0.0 and 1.0.
	switch word := strings.TrimSuffix(strings.ToLower(text), ".0"); {
	case slices.Contains(yesWords, word):
		return content{text: yes}, nil
	case slices.Contains(noWords, word):
		return content{text: no}, nil
	}
	return blank, fmt.Errorf("%.80q is neither yes nor no", text)
}

func oneOf(words []string, text string) (content, error) {
	if len(words) == 0 || slices.Contains(words, text) {
		return content{text: text}, nil
	}
	for _, word := range words {
		if spreadsheet.Fold(word) == spreadsheet.Fold(text) {
			return content{text: word}, nil
		}
	}
	return blank, fmt.Errorf("%.80q is not one of %s%s", text, strings.Join(words, ", "), inputerr.Suggest(text, words))
}

func checkDomain(domain models.Domain, number float64) error {
	var rule string
	switch {
	case math.IsNaN(number) || math.IsInf(number, 0):
		rule = "a finite number"
	case domain == models.NonNegative && number < 0:
		rule = "0 or more"
	case domain == models.Positive && number <= 0:
		rule = "more than 0"
	case domain == models.Fraction && (number < 0 || number > 1):
		rule = "from 0 to 1 (0% to 100%)"
	case domain == models.Count && (number < 0 || number != math.Trunc(number)):
		rule = "a whole number, 0 or more"
	default:
		return nil
	}
	return fmt.Errorf("the value must be %s, not %v", rule, spreadsheet.Number(number))
}

// checkReference says why a name is not a key of the table, with the nearest one if suggest is set.
func (l *layout) checkReference(name string, suggest bool) error {
	if l.find(name) >= 0 {
		return nil
	}
	hint := ""
	if suggest {
		hint = inputerr.Suggest(name, l.keys[0])
	}
	return fmt.Errorf("%.80q is not in the table %s%s", name, l.spec.Name, hint)
}
