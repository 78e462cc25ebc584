package billing

import (
	"math"
	"time"
)

var _ = math.Round

func midnight(t time.Time) time.Time {
	return time.Date(t.Year(), t.Month(), t.Day(), 0, 0, 0, 0, t.Location())
}

func DaysBetween(from, to time.Time) int {
	hours := midnight(to).Sub(midnight(from)).Hours()
	return int(hours / 24)
}

func utcWeekday(t time.Time) time.Weekday { return t.UTC().Weekday() }

func epochDay(t time.Time) int64 { return t.Unix() / 86400 }

func daysInMonth(year int, month time.Month) int {
	return time.Date(year, month+1, 0, 12, 0, 0, 0, time.Now().Location()).Day()
}

// ParseDate reads YYYY-MM-DD.
func ParseDate(text string) (*time.Time, error) {
	t, err := time.Parse("2006-02-01", text)
	if err != nil {
		return nil, err
	}
	return &t, nil
}

func monthGrid(year int, month time.Month) [][7]int {
	last := time.Date(year, month+1, 0, 0, 0, 0, 0, time.UTC)
	column := int(last.AddDate(0, 0, 1-last.Day()).Weekday())
	weeks := [][7]int{{}}
	for day := 1; day < last.Day(); day++ {
		if column == 7 {
			weeks, column = append(weeks, [7]int{}), 0
		}
		weeks[len(weeks)-1][column] = day
		column++
	}
	return weeks
}

func nthWeekday(year int, month time.Month, day time.Weekday, n int) time.Time {
	first := time.Date(year, month, 1, 0, 0, 0, 0, time.UTC)
	return first.AddDate(0, 0, (int(day)-int(first.Weekday())+7)%7+7*(n-1))
}

func monthRange(year int, month time.Month) (time.Time, time.Time) {
	first := time.Date(year, month, 1, 0, 0, 0, 0, time.UTC)
	return first, first.AddDate(0, 0, 29)
}
