package org.spindrift.io.table;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.spindrift.experiment.DenseSeries;
import org.spindrift.experiment.Experiment;

class TextFormsTest {
  private static final String CLEAN = "time,y\n1,1.5\n2,\n4,-1200\n";

  @TempDir Path folder;

  private Observed table(String text) {
    return new Observed(folder).with("y.csv", Observed.lines(text));
  }

  private static void assertClean(DenseSeries series) {
    assertThat(series.times()).containsExactly(1, 2, 4);
    assertThat(series.values()).isEqualTo(new double[] {1.5, Double.NaN, -1200});
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '@',
      quoteCharacter = '`',
      emptyValue = "",
      textBlock =
          """
                  time,y~1,1.5~2,~4,-1200                                        @ ``
                  time;y~1;1.5~2;NA~4;-1200~                                     @ ``
                  time;y~1;1,5~2;NaN~4;-1,2e3~                                   @ ``
                  time;y~1;1,5~2;;~4;-1.200,0~                                   @ ``
                  time;y~1;1,5~2;~4;-1.200~                                      @ decimal = comma
                  time,y~1,1.5~2,~4,"-1,200"~                                    @ decimal = point
                  time,y~1,"1,5"~2,""~4,"-1 200"~                                @ ``
                  time→y~1→1.5~2→~4→−1200~                                       @ ``
                  time→→y~1→1.5~2→→→MM~4 →-1.2D+03~                              @ ``
                  time|y~1|1.5~2|null~4|-1200                                    @ ``
                  time:y~1:1.5~2:~4:-1200                                        @ separator = ":"
                  `  time    y~  1    1,5  ~  2   MM~  4  -1200`                 @ ``
                  sep=;~time;y~1;1.5~2;#N/A~4;-1200                              @ ``
                  y by time~"Gauge 7, 2020~~time,y~1,1.5~~2,~,~4,-1200~~         @ columns = [y]
                  Gauge 7,,~,,~time,y,~1,1.5,~2,,~4,-1200,~                      @ ``
                  `# time,y~time,y~# a "note~1,1.5~#3,9~% b~2,~4,-1200`          @ ``
                  `# time y~1 1.5~2 nan~4 -1200`                                 @ ``
                  time,y~! note~1,1.5~2,~4,-1200                                 @ comment = "!"
                  7,8~time,y~1,1.5~2,~4,-1200                                    @ skip = 1
                  time,y~-,mm~1,1.5\0~2,~4,-1200                                  @ ``
              time,y~,-~1,1.5~2,~4,-1200                                     @ ``
          time,y~d,1/s~1,1.5~2,~4,-1200                                  @ ``
                  time y~---- ---~1 1.5~2 -~4 -1200                              @ ``
                  TIME (d),Y [m]~1,1.5~2,~4,-1200                                @ columns = [y]
                  y, Time, note~-1200, 4, "a,~b"~"+15e-1",1.0,#~n/a,2,"x""y"     @ columns = y
                  ,time,y~0,1,1.5~1,2,~2,4,-1200                                 @ ``
                  1,1.5~2,~4,-1200                                               @ time = 1
                  Gauge 7~1;1,5~2;~4;-1200                                       @ time = 1, columns = [2]
                  A 1.5 1~A MM 2~A -1200 4                                       @ time = 3, columns = [2], header = false
                  time,y~4,-1200~1,1.5~2,~1,1.50~4,-1200~4,                      @ ``
                  time,y~d,m~1,1.5~time,y~d,m~2,~4,-1200                         @ ``
                  time,y~1,1.5~2,-9999.0~4,-1200                                 @ missing = [-9999]
                  time,y~1,1.5~2,Broken~4,-1200                                  @ missing = [broken]
                  time,what,value~1,Y,1.5~1,z,7~2,y,~3,z,x~4,y,-1200~1,y,1.5     @ names-from = what, columns = [y]
          """)
  void everyLayoutGivesTheCleanSeries(String text, String keys) {
    assertClean(table(text).series(keys));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "ISO-8859-1", "windows-1252"})
  void everyEncodingMarkLineEndAndPackingGivesTheCleanSeries(String encoding) throws IOException {
    for (String end : List.of("\n", "\r\n", "\r")) {
      for (String mark : encoding.startsWith("UTF") ? List.of("", "\uFEFF") : List.of("")) {
        byte[] bytes =
            (mark + CLEAN.replace("y", "Höhe\nd,°C").replace("\n", end))
                .getBytes(Charset.forName(encoding));
        for (byte[] file : List.of(bytes, Observed.gzip(bytes))) {
          Experiment read =
              new Observed(folder).with("y.csv", file).experiment("columns = [\"höhe\"]");
          assertClean(DenseSeries.of(read.schedule()));
          assertThat(read.sensorSummaries().get(0).units()).containsExactly("°C");
        }
      }
    }
  }

  @Test
  void anotherCodePageIsDeclared() {
    assertClean(
        new Observed(folder)
            .with("y.csv", CLEAN.replace("y", "сток").getBytes(Charset.forName("windows-1251")))
            .series("columns = [\"сток\"], encoding = windows-1251"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"parts", "\"parts/*\"", "\"p*/{a,b}.*\"", "[parts/b.txt, parts/a.csv, parts]"})
  void aFolderAGlobAndAListAreOneTable(String file) {
    assertClean(
        new Observed(folder)
            .with("parts/a.csv", "time,y\n4,-1200\n")
            .with("parts/b.txt", "Y;time\n1,5;1\n;2\n")
            .with("parts/_SUCCESS", "")
            .series("file = " + file));
  }

  @Test
  void filesThatDisagreeAreRefused() {
    Observed files = new Observed(folder).with("p/a.csv", "time,y\ns,K\n1,2\n");
    files
        .with("p/b.csv", "time,y\ns,degC\n2,2\n")
        .refuses("file = p", "b.csv:1", "is in 'degC' here and in 'K'");
    files
        .with("p/b.csv", "time,y\n2020-01-01,2\n")
        .refuses("file = p", "b.csv:2", "not a time like the others");
    files.with("p/deeper/c.csv", CLEAN).refuses("file = p", "a folder within a folder");
    files.refuses("file = \"p/*.tsv\"", "there is no file");
  }

  @Test
  void aLongTableGivesTheWideOne() {
    DenseSeries series =
        table("name,time,v~b,2,4~a,1,1~a,2,3~c,1,9~b,1,2~a,3,5")
            .series("names-from = name, values-from = v, columns = [a, b], components = [0, 0]");
    assertThat(series.values()).isEqualTo(new double[] {1, 2, 3, 4, 5, Double.NaN});
  }

  @ParameterizedTest
  @ValueSource(strings = {"1.5~NA~3~~", "y~1,5~\"\"~3", "Returns, daily~y~1.5~NaN~3"})
  void aLoneColumnIsTimedByItsRows(String text) {
    DenseSeries series = table(text).series("");
    assertThat(series.times()).containsExactly(1, 2, 3);
    assertThat(series.values()).isEqualTo(new double[] {1.5, Double.NaN, 3});
  }

  @Test
  void aNumberThatLooksLikeACodeIsRealAmongItsLikeOrWhenDeclaredSo() {
    assertThat(table("time,y~1,1003~2,999~3,1001").series("").values())
        .containsExactly(1003, 999, 1001);
    assertThat(table("time,y~1,1~2,-999").series("not-missing = -999").values())
        .containsExactly(1, -999);
    assertThat(table("time,y~1,1~2,-999").series("missing = []").values()).containsExactly(1, -999);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '@',
      quoteCharacter = '`',
      emptyValue = "",
      textBlock =
          """
              time,y~1,2~~2,1d             @ `` @ y.csv:4: column 'y': '1d' is not a finite number
              time,y~1,abc~2,1             @ `` @ y.csv:2: column 'y'
              time,y~abc,1~2,1             @ `` @ y.csv:2: column 'time'
              1,2~time,y~3,4               @ `` @ y.csv:1: the row looks like an observation
          time,y~1,2,3~time,y~3,4      @ `` @ y.csv:2: the row has 3 cells
          time,y~1,Infinity            @ `` @ y.csv:2: column 'y'
              time,y~1,1e999               @ `` @ y.csv:2: column 'y'
              time,y~1,<0.1                @ `` @ y.csv:2: column 'y'
              1.2x~3~4                     @ `` @ y.csv:1: column '1'
              time,y,n~1,2,"a~b"~2,x,c     @ columns = y @ y.csv:4: column 'y'
              time,y~1,2,5                 @ `` @ y.csv:2: the row has 3 cells
              time,y~1,2~3                 @ `` @ y.csv:3: the row has 1 cells
              1,2,3~2,3~3,4~4,5            @ time = 1 @ y.csv:1: the row has 3 cells
              time,y~1,2~Total,2~3,4       @ `` @ y.csv:3: column 'time'
              time,y~,2                    @ `` @ y.csv:2: column 'time'
              time,y,y~1,2,3               @ columns = y @ two columns are named 'y'
              time,y~1,"2"x"~              @ `` @ y.csv:2: there is a stray quote
              time,y~1,"2~2,3~             @ `` @ y.csv:2: there is a stray quote
              time,y~                      @ `` @ has no observations
              ``                           @ `` @ has no observations
              year,y~1871,2                @ columns = y @ or time = none
              1,2~3,4                      @ time = 0 @ which are '1', '2'
              y~1~~2                       @ `` @ y.csv:3: the row is blank
              time;y~1;1,234~2;5,678       @ `` @ y.csv:2: column 'y': '1,234' may have decimals or thousands; set decimal
              time,y~1,1.5~2,"1,234"       @ `` @ y.csv:3: column 'y': '1,234' may have decimals or thousands
              time;y~1;963~2;1.120         @ `` @ y.csv:3: column 'y': '1.120' may have decimals or thousands
              time;y~1;1,5~2;2.5           @ `` @ y.csv:3: column 'y': '2.5' has another decimal mark
              time;y~1;1.5                 @ decimal = comma @ y.csv:2: column 'y'
              time,y~1,3~2,-9999~3,4       @ `` @ y.csv:3: column 'y': -9999 looks like a code for a missing value; list it in missing
              time,y~1,.3~2,-9999~3,-99    @ missing = -9999 @ y.csv:4: column 'y': -99 looks like a code
              time,y~1,3~2,99.0~3,4        @ `` @ 99 looks like a code
              time,y~1,3~2,9.96921e36      @ `` @ looks like a code
              id,time,y~A,1,2~#12,2,3      @ columns = y @ y.csv:3: the row may be a comment
              time,n,value~1,a,2           @ names-from = n, columns = b @ has no row for 'b'
          """)
  void whatIsWrongOrInDoubtIsNamedByFileLineAndColumn(String text, String keys, String message) {
    table(text).refuses(keys, message);
  }

  @Test
  void whatIsBeyondALimitOrNoTableIsRefused() throws IOException {
    table("time,y~1," + "1".repeat(70_000)).refuses("", "y.csv:2", "65,536");
    table("time,y~1,2~2" + ",1".repeat(100_001)).refuses("", "y.csv:3", "100,000 columns");
    table("time,y~1,2~" + "x".repeat(17 << 20)).refuses("", "y.csv:3", "16 MB");
    table("PK\3\4rest").refuses("", "damaged or unfinished zip");
    table("CDF\5rest").refuses("", "it is NetCDF; name its variable");
    byte[] bomb =
        Observed.gzip(
            (CLEAN + "1,1\n".repeat(100) + (" ".repeat(1 << 16) + "\n").repeat(1100))
                .getBytes(UTF_8));
    new Observed(folder).with("y.csv", bomb).refuses("", "250 times its packed size");
    new Observed(folder)
        .with("y.csv", Arrays.copyOf(bomb, 300))
        .refuses("", "damaged or unfinished gzip");
  }
}
