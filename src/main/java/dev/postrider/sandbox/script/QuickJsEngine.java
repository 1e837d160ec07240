package dev.postrider.sandbox.script;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.util.RawValue;
import dev.postrider.base.text.Resources;
import io.roastedroot.quickjs4j.core.Builtins;
import io.roastedroot.quickjs4j.core.Engine;
import io.roastedroot.quickjs4j.core.GuestException;
import io.roastedroot.quickjs4j.core.HostFunction;
import java.io.ByteArrayOutputStream;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicReference;
import run.endive.runtime.ByteArrayMemory;
import run.endive.runtime.Memory;
import run.endive.wasm.WasmEngineException;
import run.endive.wasm.types.MemoryLimits;

/**
 * An engine for one thread. Its memory is put back byte for byte after each run, which is several times quicker than a
 * new engine and leaves as little of one script for the next.
 */
final class QuickJsEngine {
    private static final int MOST_MEMORY_MIB = 24;
    private static final int MOST_OUTPUT_BYTES = 2 << 20;
    private static final int MOST_DIAGNOSTIC_BYTES = 200;

    /** Memory cannot shrink, so small runs get room to work in without growing it. */
    private static final int HEADROOM_BYTES = 512 << 10;

    private static final ThreadLocal<QuickJsEngine> IDLE = new ThreadLocal<>();

    private static final class CappedOutput extends ByteArrayOutputStream {
        private final int most;
        boolean overflowed;

        CappedOutput(int most) {
            this.most = most;
        }

        @Override
        public synchronized void write(byte[] bytes, int from, int length) {
            overflowed |= length > most - count;
            super.write(bytes, from, Math.min(length, most - count));
        }

        @Override
        public synchronized void write(int oneByte) {
            write(new byte[] {(byte) oneByte}, 0, 1);
        }
    }

    private final CappedOutput output = new CappedOutput(MOST_OUTPUT_BYTES);
    private final CappedOutput diagnostics = new CappedOutput(MOST_DIAGNOSTIC_BYTES);
    private final Deque<String> inputs = new ArrayDeque<>();
    private final Engine engine;
    private final Memory memory;
    private final int harness;
    private final byte[] snapshot;

    private QuickJsEngine() {
        AtomicReference<Memory> made = new AtomicReference<>();
        engine = Engine.builder()
                .withStdout(output)
                .withStderr(diagnostics)
                .withMemoryFactory(asked -> made.updateAndGet(none -> new ByteArrayMemory(
                        new MemoryLimits(asked.initialPages(), (MOST_MEMORY_MIB << 20) / Memory.PAGE_SIZE))))
                .addBuiltins(Builtins.builder("host")
                        .add(new HostFunction("next", List.of(), RawValue.class, none -> new RawValue(inputs.remove())))
                        .build())
                .build();
        memory = requireNonNull(made.get());
        engine.free(engine.writeCompiled(new byte[HEADROOM_BYTES]));
        harness = engine.compileRaw(Resources.text("script/harness.js").getBytes(UTF_8));
        snapshot = memory.readBytes(0, memory.pages() * Memory.PAGE_SIZE);
    }

    /** Runs the harness on its two JSON inputs, and gives what it wrote. */
    static byte[] run(String job, String payload, Duration allowance) throws ScriptFailure {
        QuickJsEngine sandbox = Objects.requireNonNullElseGet(IDLE.get(), QuickJsEngine::new);
        IDLE.remove();
        sandbox.inputs.addAll(List.of(job, payload));
        byte[] written = sandbox.execute(allowance);
        if (sandbox.memory.pages() * Memory.PAGE_SIZE == sandbox.snapshot.length && sandbox.inputs.isEmpty()) {
            sandbox.memory.write(0, sandbox.snapshot);
            sandbox.output.reset();
            sandbox.diagnostics.reset();
            IDLE.set(sandbox);
        }
        return written;
    }

    static ScriptFailure outOfMemory() {
        return new ScriptFailure("the script needs more than " + MOST_MEMORY_MIB + " MiB of memory");
    }

    private byte[] execute(Duration allowance) throws ScriptFailure {
        CpuTimeLimit limit = new CpuTimeLimit(allowance);
        try {
            engine.exec(harness);
        } catch (GuestException | WasmEngineException | StackOverflowError e) {
            if (limit.turnOff()) {
                throw new ScriptFailure("the script ran for longer than " + allowance.toMillis() + " ms");
            }
            throw e instanceof GuestException
                    ? crash()
                    : new ScriptFailure("the script's calls or data nest too deeply");
        } finally {
            limit.turnOff();
        }
        if (output.overflowed) {
            throw new ScriptFailure("the result is too large");
        }
        return output.toByteArray();
    }

    /** The harness reports every error that it has the memory to report. */
    private ScriptFailure crash() {
        String said = diagnostics.toString(UTF_8).lines().findFirst().orElse("");
        boolean full = memory.pages() > memory.maximumPages() * 9 / 10 || said.contains("memory");
        return full ? outOfMemory() : new ScriptFailure("the script crashed: " + said);
    }
}
