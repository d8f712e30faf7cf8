package org.spindrift.run.tables;

import java.io.IOException;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.spindrift.Released;

class ColumnsTest {
  @Test
  void everyReleasedColumnKeepsItsNameAndItsType() throws IOException {

    Released.assertKept(
        "columns.txt",
        Stream.of(ResultTables.Table.values())
            .map(table -> table.schema(true, true, List.of()))
            .flatMap(
                table ->
                    table.columns().stream()
                        .map(
                            column ->
                                table.name() + " | " + column.name() + " | " + column.type())));
  }
}
