import dk.brics.automaton.Automaton;
import dk.brics.automaton.RegExp;
import java.util.Scanner;

/** Reads a pattern and texts, each as hexadecimal code units; prints a 0 or 1 a text, or "!". */
public class Brics {
    static String decode(String hex) {
        StringBuilder text = new StringBuilder();
        for (int at = 0; at < hex.length(); at += 4) {
            text.append((char) Integer.parseInt(hex.substring(at, at + 4), 16));
        }
        return text.toString();
    }

    public static void main(String[] arguments) {
        Scanner input = new Scanner(System.in);
        while (input.hasNextLine()) {
            String[] fields = input.nextLine().split(",", -1);
            StringBuilder answer = new StringBuilder();
            try {
                Automaton automaton = new RegExp(decode(fields[0])).toAutomaton();
                for (int index = 1; index < fields.length; index++) {
                    answer.append(automaton.run(decode(fields[index])) ? '1' : '0');
                }
            } catch (IllegalArgumentException error) {
                answer.append('!');
            }
            System.out.println(answer);
        }
    }
}
