package dev.postrider.sandbox.filter;

import static java.util.Objects.requireNonNullElse;

import dev.cel.bundle.Cel;
import dev.cel.bundle.CelFactory;
import dev.cel.common.CelAbstractSyntaxTree;
import dev.cel.common.CelOptions;
import dev.cel.common.CelValidationException;
import dev.cel.common.types.ListType;
import dev.cel.common.types.MapType;
import dev.cel.common.types.SimpleType;
import dev.cel.parser.CelStandardMacro;
import dev.cel.runtime.CelEvaluationException;
import dev.cel.runtime.CelRuntime;
import dev.postrider.outbox.Envelope;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A compiled filter, safe to share. Compiling and evaluating both take too long for an event loop. */
public final class PayloadFilter {
    public static final int LONGEST = 2048;

    /** The heap that a compiled one takes, for caches to weigh it by. */
    public static final int BYTES_PER_CHARACTER = 300;

    /** An {@code error} says why the filter gave no answer, which counts as no match. */
    public record Verdict(boolean matches, @Nullable String error) {}

    private static final int DEEPEST = 32;
    private static final Cel CEL = ShallowType.addTo(CelFactory.standardCelBuilder())
            .setOptions(CelOptions.current()
                    .enableHeterogeneousNumericComparisons(true)
                    .maxParseRecursionDepth(DEEPEST)
                    .build())
            .setStandardMacros(CelStandardMacro.STANDARD_MACROS)
            .addVar("payload", MapType.create(SimpleType.STRING, SimpleType.DYN))
            .addVar("eventType", SimpleType.STRING)
            .addVar("eventId", SimpleType.STRING)
            .addVar("channels", ListType.create(SimpleType.STRING))
            .addVar("tags", ListType.create(SimpleType.STRING))
            .build();

    private final CelRuntime.Program program;
    private final EvaluationBudget budget;
    private final FilterErrors errors;

    private PayloadFilter(CelRuntime.Program program, EvaluationBudget budget, FilterErrors errors) {
        this.program = program;
        this.budget = budget;
        this.errors = errors;
    }

    /** Throws IllegalArgumentException with a message for the filter's author. */
    public static PayloadFilter compile(String expression) {
        if (expression.isBlank() || expression.length() > LONGEST || expression.indexOf(0) >= 0) {
            throw new IllegalArgumentException("must be a CEL expression of 1 to " + LONGEST + " characters");
        }
        return compile(expression, false);
    }

    /** For a filter that was saved, perhaps under older limits. What is too costly in it gives no match. */
    public static PayloadFilter ofStored(String expression) {
        return compile(expression, true);
    }

    private static PayloadFilter compile(String expression, boolean stored) {
        FilterErrors errors = new FilterErrors(expression);
        try {
            CelAbstractSyntaxTree parsed = CEL.parse(expression).getAst();
            boolean bounded = TypeGrowth.isBounded(parsed);
            if (!bounded && !stored) {
                throw new IllegalArgumentException("is too complex: the types that its macros build could have over "
                        + TypeGrowth.MOST + " parts, so use fewer maps and lists within them");
            }
            CelAbstractSyntaxTree tree =
                    CEL.check(bounded ? parsed : TypeGrowth.untyped(parsed)).getAst();
            if (!Set.of(SimpleType.BOOL, SimpleType.DYN).contains(tree.getResultType())) {
                throw new IllegalArgumentException("must give true or false, but gives "
                        + FilterErrors.kind(tree.getResultType().name()));
            }
            EvaluationBudget budget = new EvaluationBudget(tree, new FilterRegexes(stored));
            return new PayloadFilter(CEL.createProgram(tree), budget, errors);
        } catch (CelValidationException e) {
            throw new IllegalArgumentException(errors.of(e.getErrors().get(0)), e);
        } catch (CelEvaluationException e) {
            throw new IllegalArgumentException(errors.of(e), e);
        }
    }

    public boolean matches(Envelope envelope, byte[] payload) {
        return evaluate(envelope, payload).matches();
    }

    /** A payload that is not a JSON object counts as an empty one. */
    public Verdict evaluate(Envelope envelope, byte[] payload) {
        Map<String, Object> variables = Map.of(
                "payload", budget.readsPayload() ? CelValues.ofObject(payload) : Map.of(),
                "eventType", envelope.eventType(),
                "eventId", requireNonNullElse(envelope.eventId(), ""),
                "channels", requireNonNullElse(envelope.channels(), List.of()),
                "tags", requireNonNullElse(envelope.tags(), List.of()));
        EvaluationBudget.Meter meter = budget.newMeter();
        Verdict verdict;
        try {
            verdict = program.trace(variables, meter) instanceof Boolean answer
                    ? new Verdict(answer, null)
                    : new Verdict(false, "the filter gave neither true nor false");
        } catch (CelEvaluationException e) {
            verdict = new Verdict(false, errors.of(e));
        } catch (RuntimeException e) {
            verdict = new Verdict(false, "the filter cannot be worked out for this message");
        } catch (StackOverflowError e) {
            // RE2/J recurses once for each element of a pattern that can match nothing.
            verdict = new Verdict(false, "a pattern of matches() is too large");
        }
        // CEL's || and && swallow errors, so the meter has the last word.
        return meter.overrun().map(cause -> new Verdict(false, cause)).orElse(verdict);
    }
}
