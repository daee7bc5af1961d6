package manifest

import (
	"cmp"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
)

// A record is the trimmed cells of one row of a table.
type record struct {
	line  int
	cells []string
}

// readTable reads CSV and its kin, from the header h down.
func (m manifest) readTable(lines []string, h header) (sheet, error) {
	records, err := m.records(lines, h, false)
	if errors.Is(err, csv.ErrBareQuote) {
		records, err = m.records(lines, h, true) // An inch mark, as in: 5" leaf
	}
	if err != nil || len(records) < 2 {
		return sheet{}, err
	}
	if slices.ContainsFunc(lines[:h.index], func(line string) bool { return !isBlank(line) && !isComment(line) }) {
		m.warn("%s: the header is on line %d, and the text above it was passed over", m.name, h.index+1)
	}
	rows, err := m.rows(records[0], records[1:])
	return sheet{rows: rows, semicolons: h.separator == ';'}, err
}

var errOpenQuote = errors.New(`a quote is not closed where its cell ends: close it, and double ("") any quote inside`)

// records returns the header and the rows below it that are not blank.
func (m manifest) records(lines []string, h header, lazyQuotes bool) (records []record, err error) {
	lines = lines[h.index:]
	r := newCSVReader(strings.Join(lines, "\n"), h.separator, lazyQuotes)
	quotesText := strings.HasPrefix(lines[0], `"`)
	for {
		cells, err := r.Read()
		if errors.Is(err, io.EOF) {
			return records, nil
		}
		if e, ok := errors.AsType[*csv.ParseError](err); ok {
			if errors.Is(e, csv.ErrBareQuote) {
				return nil, e.Err
			}
			return nil, m.at(h.index+e.StartLine, errOpenQuote)
		}
		line, _ := r.FieldPos(0)
		for i, cell := range cells {
			if lazyQuotes && strings.Contains(cell, "\n") {
				return nil, m.at(h.index+line, errOpenQuote)
			}
			// R quotes all text, so there a bare NA is an absent value and not a word.
			if y, x := r.FieldPos(i); quotesText && cell == "NA" && lines[y-1][x-1] != '"' {
				cell = ""
			}
			cells[i] = trim(cell)
		}
		isNote := len(records) > 0 && isComment(lines[line-1]) && (len(cells) == 1 || !slices.ContainsFunc(cells, namesSource))
		if cmp.Or(cells...) != "" && !isNote {
			records = append(records, record{h.index + line, cells})
		}
	}
}

func (m manifest) rows(head record, body []record) ([]row, error) {
	names := head.cells
	if hasRowNames(names, body) {
		names = slices.Concat([]string{""}, names)
	}
	l, err := m.layoutOf(names, body[0].cells)
	if err != nil {
		return nil, m.at(head.line, err)
	}
	rows := make([]row, 0, len(body))
	for _, r := range body {
		if slices.Equal(r.cells, head.cells) {
			continue // Files that were joined repeat the header.
		}
		width := min(len(r.cells), len(names))
		if cmp.Or(r.cells[width:]...) != "" {
			return nil, m.at(r.line, fmt.Errorf(
				"%d cells, but the header has %d: put quotes around a cell that holds the separator, or name the extra column",
				len(r.cells), len(names)))
		}
		rows = append(rows, l.row(r.line, r.cells[:width]))
	}
	if n := len(rows); n > 1 && isTotal(rows[n-1]) {
		m.warn("%s: line %d is a total, and was passed over", m.name, rows[n-1].line)
		rows = rows[:n-1]
	}
	return rows, nil
}

// isTotal recognises the row of sums that a spreadsheet puts last.
func isTotal(r row) bool {
	return slices.Contains([]string{"total", "totals", "grandtotal"}, squash(cmp.Or(r.fields[pathField], r.fields[idField])))
}

// hasRowNames recognises R's write.table, whose header has no cell for the first column:
// every row has one cell more, and the images are one column to the right.
func hasRowNames(names []string, body []record) bool {
	column := slices.IndexFunc(names, func(name string) bool {
		f, ok := fieldOf(name)
		return ok && f == pathField
	})
	return column >= 0 && !slices.ContainsFunc(body, func(r record) bool {
		return len(r.cells) != len(names)+1 || namesSource(r.cells[column]) || !namesSource(r.cells[column+1])
	})
}
