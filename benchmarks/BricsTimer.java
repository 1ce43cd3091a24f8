import dk.brics.automaton.RegExp;
import java.util.Scanner;

/** Reads a pair a line, split by a tab, and prints the verdict and the seconds that it took. */
public class BricsTimer {
    static boolean equivalent(String left, String right) {
        return new RegExp(left, RegExp.NONE).toAutomaton().equals(new RegExp(right, RegExp.NONE).toAutomaton());
    }

    public static void main(String[] arguments) {
        // Two seconds of other pairs warm the JVM.
        long warm = System.nanoTime() + 2_000_000_000L;
        for (int n = 0; System.nanoTime() < warm; n++) {
            equivalent("(a|b)*a(ab|b*c){" + n % 4 + "}", "(a*b)*[a-c]{1," + (1 + n % 5) + "}|c");
        }
        System.out.println("ready");
        Scanner input = new Scanner(System.in);
        while (input.hasNextLine()) {
            String[] pair = input.nextLine().split("\t");
            long started = System.nanoTime();
            boolean verdict = equivalent(pair[0], pair[1]);
            System.out.println("[" + verdict + ", " + (System.nanoTime() - started) / 1e9 + "]");
        }
    }
}
