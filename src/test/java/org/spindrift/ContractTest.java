package org.spindrift;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Type;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.spindrift.cli.Commands;
import org.spindrift.experiment.KeyCatalogue;
import org.spindrift.settings.Key;
import picocli.CommandLine.Model.OptionSpec;

class ContractTest {
  @Test
  void everyReleasedKeyKeepsItsNameAndItsDefault() throws IOException {
    Released.assertKept("keys.txt", KeyCatalogue.entries().stream().flatMap(ContractTest::keys));
  }

  /** A name has a line apart from its default, so that a required key may gain one. */
  private static Stream<String> keys(KeyCatalogue.Entry entry) {
    Stream.Builder<String> lines = Stream.<String>builder().add(entry.title());
    for (Key key : entry.keys()) {
      lines.add(entry.title() + " | " + key.name());
      if (!key.fallback().equals("required")) {
        lines.add(entry.title() + " | " + key.name() + " | " + key.fallback());
      }
    }
    return lines.build();
  }

  @Test
  void everyReleasedCommandKeepsItsFlags() throws IOException {
    PrintWriter nowhere = new PrintWriter(Writer.nullWriter());
    Released.assertKept(
        "commands.txt",
        new Commands(nowhere, nowhere)
            .parser().getSubcommands().entrySet().stream()
                .flatMap(
                    command ->
                        command.getValue().getCommandSpec().args().stream()
                            .map(
                                argument ->
                                    command.getKey()
                                        + " | "
                                        + (argument instanceof OptionSpec flag
                                            ? flag.longestName()
                                            : argument.paramLabel()))));
  }

  @Test
  void everyReleasedSignatureOfTheApiIsKept() throws IOException {
    Released.assertKept(
        "api.txt",
        new ClassFileImporter()
                .withImportOption(new ImportOption.DoNotIncludeTests())
                .importPackages("org.spindrift.api")
                .stream()
                .map(JavaClass::reflect)
                .filter(type -> Modifier.isPublic(type.getModifiers()))
                .flatMap(ContractTest::signatures));
  }

  private static Stream<String> signatures(Class<?> type) {
    Stream<String> parents =
        Stream.concat(
                Stream.ofNullable(type.getGenericSuperclass()),
                Stream.of(type.getGenericInterfaces()))
            .map(Type::getTypeName);
    return Stream.of(
            Stream.of(
                Modifier.toString(type.getModifiers()) + (type.isSealed() ? " sealed" : ""),
                duties(type)),
            parents.map(parent -> "is a " + parent),
            offered(type.getDeclaredConstructors()).map(Constructor::toGenericString),
            offered(type.getDeclaredMethods()).map(Method::toGenericString),
            offered(type.getDeclaredFields()).map(Field::toGenericString))
        .flatMap(lines -> lines)
        .map(line -> type.getName() + " | " + line.replace(type.getName() + ".", ""));
  }

  /** On one line, since a further abstract method would break the classes that users have. */
  private static String duties(Class<?> type) {
    return "leaves to implement "
        + Stream.of(type.getMethods())
            .filter(method -> Modifier.isAbstract(method.getModifiers()))
            .map(Method::getName)
            .sorted()
            .toList();
  }

  private static <M extends Member> Stream<M> offered(M[] members) {
    return Stream.of(members)
        .filter(
            member ->
                !member.isSynthetic()
                    && (member.getModifiers() & (Modifier.PUBLIC | Modifier.PROTECTED)) != 0);
  }
}
