import java.time.chrono.Chronology;
import java.util.Scanner;

/** Reads "year month" pairs, and prints the days from 1970 to the start of each such month. */
public class MonthStarts {
    public static void main(String[] arguments) {
        Chronology calendar = Chronology.of(arguments[0]);
        StringBuilder days = new StringBuilder();
        for (Scanner in = new Scanner(System.in); in.hasNextInt(); ) {
            days.append(calendar.date(in.nextInt(), in.nextInt(), 1).toEpochDay()).append('\n');
        }
        System.out.print(days);
    }
}
