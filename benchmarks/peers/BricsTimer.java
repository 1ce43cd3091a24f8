import dk.brics.automaton.Automaton;
import dk.brics.automaton.RegExp;
import java.util.Scanner;

/** Reads a question and two expressions a line, split by tabs; prints the verdict and the seconds. */
public class BricsTimer {
    static boolean answer(String question, String left, String right) {
        Automaton first = new RegExp(left).toAutomaton(), second = new RegExp(right).toAutomaton();
        if (question.equals("overlaps")) return !first.intersection(second).isEmpty();
        return question.equals("subset") ? first.subsetOf(second) : first.equals(second);
    }

    public static void main(String[] arguments) {
        // A second of other pairs warms the JVM.
        long warm = System.nanoTime() + 1_000_000_000L;
        for (int n = 0; System.nanoTime() < warm; n++) {
            answer("equivalent", "(a|b)*a(ab|b*c){" + n % 4 + "}", "(a*b)*[a-c]{1," + (1 + n % 5) + "}|c");
        }
        System.out.println("ready");
        Scanner input = new Scanner(System.in);
        while (input.hasNextLine()) {
            String[] request = input.nextLine().split("\t");
            long started = System.nanoTime();
            boolean verdict = answer(request[0], request[1], request[2]);
            System.out.println("[" + verdict + ", " + (System.nanoTime() - started) / 1e9 + "]");
        }
    }
}
