import java.nio.ByteBuffer;
import java.util.Scanner;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Times java.util.regex, for ../measuring.py. */
public class Timer {
    static final int MAX_RUNS = 5;
    static final double ENOUGH_SECONDS = 0.02;
    // A loop over alternatives recurses once for each iteration, which overflows a default stack.
    static final long STACK_BYTES = 1L << 29;
    static final String FLAG_LETTERS = "dixmqsucU";

    static String decode(String hex) {
        byte[] bytes = new byte[hex.length() / 2];
        for (int index = 0; index < bytes.length; index++) {
            bytes[index] = (byte) Integer.parseInt(hex, 2 * index, 2 * index + 2, 16);
        }
        return ByteBuffer.wrap(bytes).asCharBuffer().toString();
    }

    static double seconds(String mode, String letters, String source, String text) {
        int flags = letters.chars().map(letter -> 1 << FLAG_LETTERS.indexOf(letter)).sum();
        Pattern pattern = Pattern.compile(source, flags);
        double shortest = Double.MAX_VALUE, total = 0;
        for (int run = 0; run < MAX_RUNS && total < ENOUGH_SECONDS; run++) {
            long started = System.nanoTime();
            Matcher matcher = pattern.matcher(text);
            if (mode.equals("fullmatch")) matcher.matches();
            else if (mode.equals("match")) matcher.lookingAt();
            else while (matcher.find() && mode.equals("finditer")) continue;
            double elapsed = (System.nanoTime() - started) / 1e9;
            shortest = Math.min(shortest, elapsed);
            total += elapsed;
        }
        return shortest;
    }

    static void serve() {
        Scanner input = new Scanner(System.in);
        while (input.hasNextLine()) {
            String[] fields = input.nextLine().split(",", -1);
            try {
                String source = decode(fields[3]), text = decode(fields[4]);
                System.out.println(seconds(fields[0], fields[1], source, text));
            } catch (RuntimeException | StackOverflowError error) {
                System.out.println(error.getClass().getSimpleName());
            }
        }
    }

    public static void main(String[] arguments) {
        // A size of zero asks for the default.
        long stackBytes = arguments.length > 0 ? 0 : STACK_BYTES;
        new Thread(null, Timer::serve, "timer", stackBytes).start();
    }
}
