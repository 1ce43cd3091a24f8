import java.lang.reflect.Field;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** For make_tables.py: prints lines of a name and a set of code points, or of pairs of cases. */
public class Tables {
    static void print(String name, BitSet chars) {
        StringBuilder line = new StringBuilder(name.replace(' ', '~'));
        for (int at = chars.nextSetBit(0); at >= 0; at = chars.nextSetBit(at)) {
            line.append(' ').append(at).append(' ').append((at = chars.nextClearBit(at)) - 1);
        }
        System.out.println(line);
    }

    static BitSet matching(String pattern) {
        Matcher matcher = Pattern.compile(pattern).matcher("");
        BitSet chars = new BitSet();
        for (int code = 0; code <= Character.MAX_CODE_POINT; code++) {
            chars.set(code, matcher.reset(Character.toString(code)).matches());
        }
        return chars;
    }

    static void printNamed(String prefix, Map<String, Object> names, IntFunction<Object> of) {
        Map<Object, BitSet> sets = new HashMap<>();
        for (int code = 0; code <= Character.MAX_CODE_POINT; code++) {
            sets.computeIfAbsent(of.apply(code), key -> new BitSet()).set(code);
        }
        names.forEach((name, key) -> print(prefix + name, sets.getOrDefault(key, new BitSet())));
    }

    @SuppressWarnings("unchecked")
    static Map<String, Object> hiddenMap(Class<?> owner, String name) throws Exception {
        Field field = owner.getDeclaredField(name);
        field.setAccessible(true);
        return new HashMap<>((Map<String, Object>) field.get(null));
    }

    /** Each argument is a name for the table, a space, and the pattern to try. */
    public static void main(String[] arguments) throws Exception {
        for (String argument : arguments) {
            print(argument.split(" ")[0], matching(argument.split(" ")[1]));
        }
        Map<String, Object> scripts = hiddenMap(Character.UnicodeScript.class, "aliases");
        for (Character.UnicodeScript script : Character.UnicodeScript.values()) {
            scripts.put(script.name(), script);
        }
        printNamed("sc=", scripts, Character.UnicodeScript::of);
        printNamed("blk=", hiddenMap(Character.UnicodeBlock.class, "map"), Character.UnicodeBlock::of);
        StringBuilder upper = new StringBuilder("@upper"), lower = new StringBuilder("@lower");
        for (int code = 0; code <= Character.MAX_CODE_POINT; code++) {
            if (Character.toUpperCase(code) != code) upper.append(" " + code + " " + Character.toUpperCase(code));
            if (Character.toLowerCase(code) != code) lower.append(" " + code + " " + Character.toLowerCase(code));
        }
        System.out.println(upper + "\n" + lower + "\n@version " + Runtime.version().feature());
    }
}
