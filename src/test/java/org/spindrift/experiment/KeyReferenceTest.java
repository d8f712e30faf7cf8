package org.spindrift.experiment;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.lang.reflect.Modifier;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.junit.jupiter.api.Test;
import org.spindrift.Cli;
import org.spindrift.settings.Key;

/** Keeps docs/keys.md, the catalogue and the readers in step. */
class KeyReferenceTest {
  private static String cell(String text) {
    return text.replace("|", "\\|").replace("<", "&lt;").replace("*", "\\*");
  }

  private static String page() {
    StringBuilder page =
        new StringBuilder(
            """
            # Experiment keys

            `submit/spindrift list` prints the same. [experiments.md](experiments.md) has the rules that the keys share.
            """);
    for (KeyCatalogue.Entry entry : KeyCatalogue.entries()) {
      page.append("\n## `%s`\n\n%s\n".formatted(entry.title(), cell(entry.meaning())));
      page.append(entry.keys().isEmpty() ? "" : "\n| Key | Default | Meaning |\n|---|---|---|\n");
      for (Key key : entry.keys()) {
        page.append(
            "| `%s` | %s | %s |\n"
                .formatted(key.name(), cell(key.fallback()), cell(key.meaning())));
      }
    }
    return page.toString();
  }

  @Test
  void thePageIsTheCatalogue() {
    Path fresh = Cli.write(Path.of("target/keys.md"), page());

    assertThat(Path.of("docs/keys.md"))
        .as("copy target/keys.md to docs/keys.md")
        .usingCharset(UTF_8)
        .hasSameTextualContentAs(fresh, UTF_8);
  }

  @Test
  void theCatalogueHasEveryKeyThatAReaderDeclares() throws ReflectiveOperationException {
    Set<String> listed = new HashSet<>();
    KeyCatalogue.entries().forEach(entry -> entry.keys().forEach(key -> listed.add(key.name())));
    Set<String> declared = new TreeSet<>();
    for (var reader :
        new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("org.spindrift")) {
      for (var field : reader.reflect().getDeclaredFields()) {
        if (Modifier.isStatic(field.getModifiers())
            && field
                .getGenericType()
                .getTypeName()
                .matches("(.*<)?" + Key.class.getName() + ">?")) {
          field.setAccessible(true);
          Object value = field.get(null);
          (value instanceof List<?> keys ? keys : List.of(value))
              .forEach(key -> declared.add(((Key) key).name()));
        }
      }
    }

    assertThat(declared).contains("half-width", "forecast");
    assertThat(listed).containsAll(declared);
  }
}
