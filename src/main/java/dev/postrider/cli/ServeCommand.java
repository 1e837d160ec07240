package dev.postrider.cli;

import dev.postrider.base.settings.Setting;
import java.util.Arrays;
import picocli.CommandLine.Command;
import picocli.CommandLine.IModelTransformer;
import picocli.CommandLine.Model.CommandSpec;

@Command(
        name = "serve",
        description = "Run the server until it is stopped.",
        footerHeading = "%nEnvironment variables:%n",
        modelTransformer = ServeCommand.SettingsHelp.class)
final class ServeCommand implements Runnable {
    @Override
    public void run() {
        Node.serve(System::getenv, settings -> {});
    }

    static final class SettingsHelp implements IModelTransformer {
        @Override
        public CommandSpec transform(CommandSpec command) {
            command.usageMessage()
                    .width(120)
                    .footer(Arrays.stream(Setting.values())
                            .map(setting -> "  " + setting.variable()
                                    + setting.defaultValue()
                                            .map(value -> "=" + value)
                                            .orElse("")
                                    + "%n      " + setting.meaning())
                            .toArray(String[]::new));
            return command;
        }
    }
}
