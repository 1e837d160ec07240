/** Runs users' JavaScript in QuickJS, inside WebAssembly, with limits on time, memory and output. */
@NullMarked
package dev.postrider.sandbox.script;

import org.jspecify.annotations.NullMarked;
