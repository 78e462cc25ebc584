// The `days` of calendar.c, in Go.

package subjects

func days(y, m, d int) int {
	if m > 2 {
		m++
	} else {
		m, y = m+13, y-1
	}
	return y*1461/4 - y/100 + y/400 + m*153/5 + d - 428
}
