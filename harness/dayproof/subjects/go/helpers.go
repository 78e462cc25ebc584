// What the generated call needs. This file joins the subject's package, so it keeps to names that
// cannot be taken.
package subject

import (
	dayproof_fmt "fmt"
	dayproof_strings "strings"
	dayproof_time "time"
)

// The last error that the subject returned.
var DayproofError interface{}

// Where a zone skips midnight, Go gives the evening before. The day then begins an hour later.
func dayproofTime(year, month, day, hour, minute, second int64, zone *dayproof_time.Location) dayproof_time.Time {
	t := dayproof_time.Date(int(year), dayproof_time.Month(month), int(day), int(hour), int(minute), int(second), 0, zone)
	if hour == 0 && t.Hour() == 23 {
		return t.Add(dayproof_time.Hour)
	}
	return t
}

func dayproofZone(name string) *dayproof_time.Location {
	if dayproofLoadedZone == nil {
		dayproofLoadedZone, _ = dayproof_time.LoadLocation(name)
	}
	return dayproofLoadedZone
}

var dayproofLoadedZone *dayproof_time.Location

func dayproofFlag(flag bool) int64 {
	if flag {
		return 1
	}
	return 0
}

// A day's number, or a date. The zero Time is a blank.
func dayproofCell(parts ...int64) string {
	if len(parts) < 3 {
		return dayproof_fmt.Sprint(parts[0])
	}
	if parts[2] == 0 || parts[0] == 1 && parts[1] == 1 && parts[2] == 1 {
		return "0"
	}
	return dayproof_fmt.Sprintf("%04d-%02d-%02d", parts[0], parts[1], parts[2])
}

// A calendar page from its weeks, of which the first may leave out its blanks; or from one long row.
func dayproofPage(rows [][]string, hasWeeks bool) string {
	var weeks []string
	for _, row := range rows {
		for hasWeeks && weeks == nil && len(row) < 7 {
			row = append([]string{"0"}, row...)
		}
		for ; !hasWeeks && len(row) > 7; row = row[7:] {
			weeks = append(weeks, dayproof_strings.Join(row[:7], " "))
		}
		weeks = append(weeks, dayproof_strings.Join(row, " "))
	}
	return dayproof_strings.Join(weeks, " / ")
}
