import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Scanner;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;

/** Reads flags, a mode, a pattern and texts (in hexadecimal code units); prints spans as JSON.
 * Under the modes replaceAll and replaceFirst, the first text is a template, and outputs are printed. */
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

    static String output(Matcher matcher, String mode, String template) {
        try {
            boolean all = mode.equals("replaceAll");
            String output = all ? matcher.replaceAll(template) : matcher.replaceFirst(template);
            return Arrays.toString(output.chars().toArray());
        } catch (StringIndexOutOfBoundsException error) {
            // This one comes from the matcher, not from the template.
            throw error;
        } catch (IllegalArgumentException | IndexOutOfBoundsException error) {
            return "null";
        }
    }

    public static void main(String[] arguments) {
        Scanner input = new Scanner(System.in);
        while (input.hasNextLine()) {
            String[] fields = input.nextLine().split(",", -1);
            StringBuilder answer = new StringBuilder();
            try {
                Pattern pattern = Pattern.compile(decode(fields[2]), Integer.parseInt(fields[0]));
                boolean replaces = fields[1].startsWith("replace");
                for (int index = replaces ? 4 : 3; index < fields.length; index++) {
                    Matcher matcher = pattern.matcher(decode(fields[index]));
                    answer.append(answer.isEmpty() ? "" : ",");
                    answer.append(
                        replaces ? output(matcher, fields[1], decode(fields[3])) : matches(matcher, fields[1]));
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
