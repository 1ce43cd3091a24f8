import java.nio.ByteBuffer;
import java.util.HexFormat;
import java.util.Scanner;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;

/** Reads flags, a mode, a pattern and texts (in hexadecimal code units); prints spans as JSON. */
public class Jdk {
    static String decode(String hex) {
        return ByteBuffer.wrap(HexFormat.of().parseHex(hex)).asCharBuffer().toString();
    }

    static String matches(Matcher matcher, String mode) {
        StringBuilder all = new StringBuilder();
        boolean found = switch (mode) {
            case "fullmatch" -> matcher.matches();
            case "match" -> matcher.lookingAt();
            default -> matcher.find();
        };
        for (; found; found = mode.equals("finditer") && matcher.find()) {
            all.append(all.isEmpty() ? "[" : ",[");
            for (int group = 0; group <= matcher.groupCount(); group++) {
                String span = "[" + matcher.start(group) + "," + matcher.end(group) + "]";
                all.append(group > 0 ? "," : "").append(matcher.start(group) < 0 ? "null" : span);
            }
            all.append("]");
        }
        return "[" + all + "]";
    }

    public static void main(String[] arguments) {
        Scanner input = new Scanner(System.in);
        while (input.hasNextLine()) {
            String[] fields = input.nextLine().split(",", -1);
            StringBuilder answer = new StringBuilder();
            try {
                Pattern pattern = Pattern.compile(decode(fields[2]), Integer.parseInt(fields[0]));
                for (int index = 3; index < fields.length; index++) {
                    answer.append(index > 3 ? "," : "");
                    answer.append(matches(pattern.matcher(decode(fields[index])), fields[1]));
                }
                System.out.println("[" + answer + "]");
            } catch (PatternSyntaxException error) {
                System.out.println("null");
            } catch (RuntimeException | StackOverflowError error) {
                System.out.println("\"" + error.getClass() + "\"");
            }
        }
    }
}
