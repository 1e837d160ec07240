package dev.postrider.upgrade.contract;

import java.lang.reflect.Method;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import picocli.CommandLine;
import picocli.CommandLine.Model.ArgGroupSpec;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.PositionalParamSpec;

/** Compares two command lines as a script sees them. */
final class CommandComparison {
    /** What the field of an option holds when it has no default. */
    private static final Set<String> UNSET = Set.of("null", "false", "[]");

    private final Breaks breaks = new Breaks();

    private CommandComparison() {}

    /** From the class {@code Main} of any build. */
    static CommandLine commandLineOf(Class<?> main) throws ReflectiveOperationException {
        Method factory = main.getDeclaredMethod("commandLine");
        factory.setAccessible(true);
        return (CommandLine) factory.invoke(null);
    }

    static Breaks breaks(CommandLine released, CommandLine current) {
        CommandComparison comparison = new CommandComparison();
        comparison.compareCommand(released.getCommandName(), released, current);
        return comparison.breaks;
    }

    private void compareCommand(String where, CommandLine released, CommandLine current) {
        Map<String, ArgSpec> before = arguments(released.getCommandSpec());
        Map<String, ArgSpec> after = arguments(current.getCommandSpec());
        breaks.compareEach(where + " ", before, after, this::compareArgument);
        after.forEach((name, argument) -> {
            boolean wasRequired = before.entrySet().stream()
                    .anyMatch(old -> isRequired(old.getValue()) && argument.equals(after.get(old.getKey())));
            if (isRequired(argument) && !wasRequired) {
                breaks.add(where + " " + name, "is newly required");
            }
        });
        compareOrder(where, released.getCommandSpec(), current.getCommandSpec());
        compareExitCodes(where, exitCodes(released), exitCodes(current));
        // The keys hold the aliases too.
        breaks.compareEach(where + " ", released.getSubcommands(), current.getSubcommands(), this::compareCommand);
    }

    private void compareArgument(String where, ArgSpec before, ArgSpec after) {
        // An option that takes more values would swallow the parameter after it.
        boolean looser = before.isPositional()
                && after.arity().min() <= before.arity().min()
                && after.arity().max() >= before.arity().max();
        if (!looser) {
            breaks.requireSame(
                    where, "arity", before.arity().toString(), after.arity().toString());
        }
        if (before.isMultiValue() && !after.isMultiValue()) {
            breaks.add(where, "can no longer be repeated");
        }
        breaks.requireSame(where, "default", defaultOf(before), defaultOf(after));
        breaks.requireSame(where, "separator", "'" + before.splitRegex() + "'", "'" + after.splitRegex() + "'");
        companions(after).stream()
                .filter(rule -> !companions(before).contains(rule))
                .forEach(rule -> breaks.add(where, "newly " + rule));
    }

    /** A parameter may get another label, but not that of its neighbour. */
    private void compareOrder(String where, CommandSpec released, CommandSpec current) {
        for (PositionalParamSpec before : released.positionalParameters()) {
            current.positionalParameters().stream()
                    .filter(after -> after.paramLabel().equals(before.paramLabel()))
                    .forEach(after -> breaks.requireSame(
                            where + " " + before.paramLabel(), "place", nameOf(before), nameOf(after)));
        }
    }

    /** A meaning may be reworded, but not given to another code. */
    private void compareExitCodes(String where, Map<String, String> before, Map<String, String> after) {
        breaks.compareEach(where + " exit code ", before, after, (code, was, is) -> {
            if (!was.equals(is) && before.containsValue(is)) {
                breaks.changed(code, "meaning", was, is);
            }
        });
    }

    /** Options under each of their names, and parameters by position. */
    private static Map<String, ArgSpec> arguments(CommandSpec command) {
        Map<String, ArgSpec> arguments = new HashMap<>(command.optionsMap());
        command.positionalParameters().forEach(parameter -> arguments.put(nameOf(parameter), parameter));
        return arguments;
    }

    /** What the argument's group demands of a command that has it. */
    private static List<String> companions(ArgSpec argument) {
        ArgGroupSpec group = argument.group();
        if (group == null || !group.validate()) {
            return List.of();
        }
        return group.args().stream()
                .filter(other -> !other.equals(argument) && (group.exclusive() || other.required()))
                .map(other -> (group.exclusive() ? "excludes " : "needs ") + nameOf(other))
                .toList();
    }

    private static boolean isRequired(ArgSpec argument) {
        return argument.required()
                && (argument.group() == null || argument.group().multiplicity().min() > 0);
    }

    private static String nameOf(ArgSpec argument) {
        return argument instanceof OptionSpec option
                ? option.longestName()
                : "parameter " + (((PositionalParamSpec) argument).index().min() + 1);
    }

    private static String defaultOf(ArgSpec argument) {
        String value = String.valueOf(argument.defaultValueString());
        return UNSET.contains(value) ? null : value;
    }

    private static Map<String, String> exitCodes(CommandLine command) {
        return command.getCommandSpec().usageMessage().exitCodeList();
    }
}
