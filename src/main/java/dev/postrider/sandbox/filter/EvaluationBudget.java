package dev.postrider.sandbox.filter;

import dev.cel.common.CelAbstractSyntaxTree;
import dev.cel.common.ast.CelConstant;
import dev.cel.common.ast.CelExpr;
import dev.cel.common.navigation.CelNavigableAst;
import dev.cel.common.navigation.CelNavigableExpr;
import dev.cel.common.values.CelByteString;
import dev.cel.runtime.CelEvaluationListener;
import dev.postrider.sandbox.regex.RegexSize;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Bounds the work of one evaluation, which cel-java does not. Each step costs one, and a function's operands are paid
 * for by size before it runs. Counting instead of timing gives a message the same verdict on every node.
 */
final class EvaluationBudget {
    private static final long BUDGET = 1_000_000;
    private static final int CHARACTERS_PER_STEP = 16;
    private static final int TABLES_PER_STEP = 4;
    private static final long MOST_KEPT_BYTES = 8 << 20;

    /** Each takes the time of some fifty steps. They are counted apart, so that a pass can have one for each item. */
    private static final int MOST_ERRORS = 30_000;

    private static final int QUOTING_SURCHARGE = 31;
    private static final Set<String> LOGIC = Set.of("_&&_", "_||_", "@not_strictly_false");
    private static final Set<String> BUILDERS = Set.of("_+_", "bytes", "string");
    private static final Set<String> FLAT_RATE =
            Set.of("_[_]", "_&&_", "_||_", "_?_:_", "!_", "@not_strictly_false", "dyn", ShallowType.EMPTIED);

    /** By expression id, how many times over an operand's size is charged. */
    private final Map<Long, Long> rates = new HashMap<>();

    /** By expression id, what is charged whatever its size. */
    private final Map<Long, Long> fees = new HashMap<>();

    /** Operands of which only the outermost level is touched. */
    private final Set<Long> shallow = new HashSet<>();

    /** The ids of what {@code contains} looks for, where that is not a literal, each to the id of the text. */
    private final Map<Long, Long> needles = new HashMap<>();

    /** What builds a value within a list or a map, where values can pile up. The macro {@code map} makes such a list. */
    private final Set<Long> kept = new HashSet<>();

    /** Keys, conditions and fields, which may be written out whole: even a list that holds another a million times. */
    private final Set<Long> quoted = new HashSet<>();

    /** What can fail without ending the evaluation: the operands of logic, and the step of a macro. */
    private final Set<Long> fallibles = new HashSet<>();

    /** By expression id, how many of those begin with it. */
    private final Map<Long, Integer> deposits = new HashMap<>();

    /** Where anything but true or false is an error too. */
    private final Set<Long> conditions = new HashSet<>();

    private final boolean readsPayload;

    EvaluationBudget(CelAbstractSyntaxTree tree, FilterRegexes patterns) {
        List<CelExpr> nodes = CelNavigableAst.fromAst(tree)
                .getRoot()
                .allNodes()
                .map(CelNavigableExpr::expr)
                .toList();
        nodes.stream()
                .filter(node -> node.getKind() == CelExpr.ExprKind.Kind.CALL)
                .forEach(node -> price(node.call(), patterns));
        CelNavigableAst.fromAst(tree)
                .getRoot()
                .allNodes()
                .filter(node -> isLiteral(node.expr()))
                .flatMap(CelNavigableExpr::descendants)
                .map(CelNavigableExpr::expr)
                .filter(node -> isLiteral(node)
                        || BUILDERS.contains(node.callOrDefault().function()))
                .filter(node -> node.callOrDefault().args().stream().noneMatch(EvaluationBudget::isAccumulator))
                .forEach(node -> kept.add(node.id()));
        // Keys are hashed whole.
        nodes.forEach(node -> node.mapOrDefault().entries().forEach(entry -> quote(entry.key())));
        nodes.stream()
                .filter(node -> node.getKind() == CelExpr.ExprKind.Kind.COMPREHENSION)
                .map(CelExpr::comprehension)
                .filter(macro -> !isLogic(macro.loopStep()))
                .forEach(macro -> countFailures(macro.loopCondition(), macro.loopStep()));
        readsPayload = nodes.stream()
                .anyMatch(node ->
                        TypeGrowth.resolved(node.identOrDefault().name()).equals("payload"));
    }

    boolean readsPayload() {
        return readsPayload;
    }

    Meter newMeter() {
        return new Meter();
    }

    private static boolean isLiteral(CelExpr node) {
        return node.getKind() == CelExpr.ExprKind.Kind.LIST || node.getKind() == CelExpr.ExprKind.Kind.MAP;
    }

    private static boolean isLogic(CelExpr node) {
        return LOGIC.contains(node.callOrDefault().function());
    }

    private static boolean isAccumulator(CelExpr node) {
        return node.identOrDefault().name().matches("@result|__result__");
    }

    private void quote(CelExpr operand) {
        rates.put(operand.id(), 1L);
        quoted.add(operand.id());
    }

    /** A step that fails is not reported, so it counts as an error from an earlier step until it gives a value. */
    private void countFailures(CelExpr first, CelExpr fallible) {
        if (!isAccumulator(first)) {
            deposits.merge(first.id(), 1, Integer::sum);
            fallibles.add(fallible.id());
        }
    }

    private static CelExpr firstStep(CelExpr expr) {
        Optional<CelExpr> inner = switch (expr.getKind()) {
            case CALL -> operandsOf(expr.call()).stream().findFirst();
            case SELECT -> Optional.of(expr.select().operand());
            case LIST -> expr.list().elements().stream().findFirst();
            case MAP -> expr.map().entries().stream().findFirst().map(CelExpr.CelMap.Entry::key);
            case COMPREHENSION -> Optional.of(expr.comprehension().iterRange());
            default -> Optional.empty();
        };
        return inner.map(EvaluationBudget::firstStep).orElse(expr);
    }

    private static List<CelExpr> operandsOf(CelExpr.CelCall call) {
        return Stream.concat(call.target().stream(), call.args().stream()).toList();
    }

    private void price(CelExpr.CelCall call, FilterRegexes patterns) {
        List<CelExpr> operands = operandsOf(call);
        if (call.function().equals("_[_]")) {
            quote(operands.get(1));
        } else if (call.function().equals("_?_:_")) {
            quote(operands.get(0));
        } else if (LOGIC.contains(call.function())) {
            operands.forEach(this::quote);
            operands.forEach(operand -> conditions.add(operand.id()));
            operands.stream()
                    .filter(operand -> !isLogic(operand))
                    .forEach(operand -> countFailures(firstStep(operand), operand));
        }
        if (FLAT_RATE.contains(call.function())) {
            return;
        }
        // The list that a macro builds up is appended to in place.
        operands.stream().filter(operand -> !isAccumulator(operand)).forEach(operand -> rates.put(operand.id(), 1L));
        switch (call.function()) {
            case "size", "_+_" -> operands.forEach(operand -> shallow.add(operand.id()));
            case "contains" -> needles.put(operands.get(1).id(), operands.get(0).id());
            // Parsing one takes quadratic time, as does searching a text for itself.
            case "duration" -> needles.put(operands.get(0).id(), operands.get(0).id());
            case "matches" -> {
                CelConstant pattern = operands.get(1).constantOrDefault();
                if (pattern.getKind() != CelConstant.Kind.STRING_VALUE) {
                    throw new IllegalArgumentException(
                            "the pattern of matches() must be written in the filter, in quotes");
                }
                RegexSize size = patterns.add(pattern.stringValue());
                rates.put(operands.get(0).id(), size.instructions());
                // It is compiled again at every call.
                rates.put(operands.get(1).id(), size.instructions());
                fees.merge(operands.get(1).id(), size.tables() / TABLES_PER_STEP, Long::sum);
            }
            default -> {}
        }
    }

    /** What one evaluation has left to spend. */
    final class Meter implements CelEvaluationListener {
        private final Map<Long, Integer> haystacks = new HashMap<>();
        private long left = BUDGET;
        private long keptBytes;
        private int errors;

        @Override
        public void callback(CelExpr step, Object value) {
            charge(1 + fees.getOrDefault(step.id(), 0L));
            countErrors(step.id(), value);
            if (kept.contains(step.id())) {
                keep(value);
            }
            Long rate = rates.get(step.id());
            if (rate != null) {
                long before = left;
                weigh(value, rate, shallow.contains(step.id()));
                if ((value instanceof Collection || value instanceof Map) && quoted.contains(step.id())) {
                    charge(QUOTING_SURCHARGE * (before - left));
                }
            }
            if (value instanceof String text && !needles.isEmpty()) {
                haystacks.put(step.id(), text.length());
                Long haystack = needles.get(step.id());
                if (haystack != null) {
                    charge((long) haystacks.getOrDefault(haystack, 0)
                            * text.length()
                            / (CHARACTERS_PER_STEP * CHARACTERS_PER_STEP));
                }
            }
        }

        Optional<String> overrun() {
            if (keptBytes > MOST_KEPT_BYTES) {
                return Optional.of("the filter builds too much data on this message");
            }
            if (errors > MOST_ERRORS) {
                return Optional.of("the filter meets too many errors on this message");
            }
            return left < 0 ? Optional.of("the filter takes too many steps on this message") : Optional.empty();
        }

        private void countErrors(long id, Object value) {
            errors += deposits.getOrDefault(id, 0);
            if (fallibles.contains(id) && (value instanceof Boolean || !conditions.contains(id))) {
                errors--;
            }
            if (errors > MOST_ERRORS) {
                charge(BUDGET);
            }
        }

        private void keep(Object value) {
            if (value instanceof String text) {
                keptBytes += 48 + 2L * text.length();
            } else if (value instanceof CelByteString bytes) {
                keptBytes += 48 + bytes.size();
            } else if (value instanceof Map<?, ?> map) {
                keptBytes += 128 + 48L * map.size();
            } else if (value instanceof Collection<?> items) {
                keptBytes += 48 + 8L * items.size();
            }
            if (keptBytes > MOST_KEPT_BYTES) {
                charge(BUDGET);
            }
        }

        private void weigh(Object value, long rate, boolean outermostOnly) {
            if (value instanceof String text) {
                charge(rate * (CHARACTERS_PER_STEP + text.length()) / CHARACTERS_PER_STEP);
            } else if (value instanceof CelByteString bytes) {
                charge(1 + bytes.size() / CHARACTERS_PER_STEP);
            } else if (value instanceof Map<?, ?> map && !outermostOnly) {
                weigh(map.keySet(), rate, false);
                weigh(map.values(), rate, false);
            } else if (value instanceof Collection<?> items) {
                charge(1 + items.size() / 2);
                if (!outermostOnly) {
                    items.forEach(item -> weigh(item, rate, false));
                }
            }
        }

        private void charge(long steps) {
            left -= left < 0 ? 0 : steps;
            if (left < 0) {
                throw new IllegalStateException("out of steps");
            }
        }
    }
}
