#include <fmt/core.h>
#include <gmock/gmock.h>

#include <algorithm>
#include <functional>
#include <random>

#include "geometry/error.h"
#include "importers/drive/read_drive.h"
#include "support/files.h"

namespace roadlint::core {
namespace {

using testing::AllOf;
using testing::Contains;
using testing::HasSubstr;
using testing::IsEmpty;
using Values = std::vector<double>;

/// At 20 m/s: 5 s straight, a clothoid of 4 s into R 200 to the left, 5 s of arc, and out again.
constexpr double speed_ms = 20;
constexpr double steering_gain = 2500;
constexpr double plateau_deg_s = steering_gain / 200 / 4;

double curvature_at(double t) {
  return std::clamp(std::min(t - 5, 18 - t) / 4, 0.0, 1.0) / 200;
}

struct Sample {
  double t;
  Point point;
  double steering;
};

std::vector<Sample> bend(double rate_hz, double jitter = 0) {
  std::mt19937 random(1);
  std::uniform_real_distribution<double> share(1 - jitter, 1 + jitter);
  std::vector<Sample> samples;
  Pose pose{{1000, 2000}};
  for (double t = 0; t < 24;) {
    samples.push_back({t, pose.point, steering_gain * curvature_at(t)});
    const double step = share(random) / rate_hz / 10;
    for (int i = 0; i < 10; ++i, t += step) {
      const double turn = speed_ms * step * curvature_at(t + step / 2);
      pose = {pose.point + speed_ms * step * unit_vector(pose.heading + turn / 2),
              pose.heading + turn};
    }
  }
  return samples;
}

using RowOf = std::function<std::string(const Sample&)>;

std::string table(std::string header, const RowOf& row, const std::vector<Sample>& samples) {
  for (const Sample& sample : samples) {
    header += "\n" + row(sample);
  }
  return header + "\n";
}

std::string plain(const Sample& s) {
  return fmt::format("{},{},{},72,{}", s.t, s.point.east, s.point.north, s.steering);
}
constexpr const char* plain_header = "time_s,x_m,y_m,speed_kmh,steering_angle_deg";

Drive read(const std::string& text, const DriveOptions& options = {}, const Road& road = {}) {
  return read_drive(test::ScratchDir().write("log.csv", text), options, road);
}

std::string error_of(const std::function<void()>& step) {
  try {
    step();
  } catch (const InputError& error) {
    return error.what();
  }
  return "no error";
}

double at(const Drive& drive, const Channel& channel, double t) {
  return channel.values.at(std::ranges::lower_bound(drive.time_s, drive.time_s[0] + t - 1e-6) -
                           drive.time_s.begin());
}

double largest(const Values& values) {
  double most = 0;
  for (const double value : values) {
    most = std::fmax(most, std::abs(value));
  }
  return most;
}

void expect_bend(const Drive& drive) {
  EXPECT_NEAR(drive.time_s.back() - drive.time_s.front(), 24, 0.11);
  EXPECT_NEAR(at(drive, drive.speed_ms, 11), speed_ms, 0.01);
  EXPECT_NEAR(at(drive, drive.steering_angle_deg, 11), 12.5, 0.01);
  EXPECT_NEAR(at(drive, drive.steering_speed_deg_s, 7), plateau_deg_s, 0.02);
  EXPECT_NEAR(at(drive, drive.accel_lat_ms2, 11), 2, 0.02);
}

Road in_crs(int epsg, LengthUnit unit = units::metre) {
  return {.unit = unit, .crs = {.epsg = epsg}};
}

TEST(DriveFilter, SteeringSpeedNeverOvershoots) {
  for (const double rate_hz : {20, 60, 100}) {
    for (const double jitter : {0.0, 0.6}) {
      for (const std::optional<double> cutoff : {std::optional<double>(), std::optional(1.0)}) {
        const Drive drive =
            read(table(plain_header, plain, bend(rate_hz, jitter)), {.cutoff_hz = cutoff});
        const Channel& rate = drive.steering_speed_deg_s;
        EXPECT_EQ(rate.provenance, Provenance::derived);
        EXPECT_NEAR(largest(rate.values), plateau_deg_s, 1e-6);
        EXPECT_NEAR(at(drive, rate, cutoff ? 9.5 : 9.1), 0, 1e-4);
        EXPECT_THAT(drive.warnings, IsEmpty());
      }
    }
  }
}

TEST(DriveFilter, RoundingIsSmoothedAway) {
  const RowOf rounded = [](const Sample& s) {
    return fmt::format("{:.3f},{:.3f},{:.3f},72,{:.2f}", s.t, s.point.east, s.point.north,
                       s.steering);
  };
  for (const double rate_hz : {20, 60, 100}) {
    const Drive drive = read(table(plain_header, rounded, bend(rate_hz)));
    EXPECT_NEAR(largest(drive.steering_speed_deg_s.values), plateau_deg_s, 0.015 * plateau_deg_s);
    EXPECT_NEAR(largest(drive.curvature_per_m.values), 1.0 / 200, 0.03 / 200);
  }
}

TEST(DriveFilter, HalvesThePowerAtItsCutoffWithNoLag) {
  DriveColumns columns{{"time_s", {}}, {"speed_ms", {}}};
  for (int i = 0; i < 2000; ++i) {
    columns[0].second.push_back(i / 200.0);
    columns[1].second.push_back(20 + std::sin(2 * pi * i / 200));
  }
  const Drive drive = drive_from_columns("wave", columns, {.cutoff_hz = 1}, {});
  EXPECT_NEAR(at(drive, drive.accel_long_ms2, 5), 2 * pi / std::sqrt(2), 0.01);
  EXPECT_NEAR(at(drive, drive.accel_long_ms2, 5.25), 0, 1e-6);
}

TEST(DriveFilter, AHeldSpeedGivesNoSpikes) {
  DriveColumns columns{{"time_s", {}}, {"speed_ms", {}}};
  for (int i = 0; i < 300; ++i) {
    columns[0].second.push_back(i / 10.0);
    columns[1].second.push_back(10 + 0.8 * std::floor(i / 10.0));
  }
  const Drive drive = drive_from_columns("held", columns, {}, {});
  EXPECT_NEAR(largest(drive.accel_long_ms2.values), 0.8, 1e-6);
  EXPECT_EQ(drive.speed_ms.values, columns[1].second);
}

TEST(DriveLog, FindsUnitsAndSignsFromThePath) {
  const Drive drive = read(table(
      "Time,X,Y,Speed,Steering,Lateral acceleration",
      [](const Sample& s) {
        return fmt::format("{},{},{},{},{},{}", 1000 * s.t, s.point.east, s.point.north,
                           speed_ms / 0.44704, -from_degrees(s.steering),
                           -400 * curvature_at(s.t) / 9.80665);
      },
      bend(20)));
  expect_bend(drive);
  EXPECT_THAT(drive.speed_ms.source, HasSubstr("in mph; unit found from the positions"));
  EXPECT_THAT(drive.steering_angle_deg.source, HasSubstr("in rad, sign reversed"));
  EXPECT_EQ(drive.accel_lat_ms2.provenance, Provenance::measured);
}

TEST(DriveLog, LeavesOutWhatHasNoUnit) {
  const RowOf row = [](const Sample& s) { return fmt::format("{},72,{}", s.t, s.steering); };
  const Drive drive = read(table("time_s,speed_kmh,steering", row, bend(20)));
  EXPECT_FALSE(drive.steering_angle_deg.present());
  EXPECT_THAT(drive.warnings, Contains(HasSubstr("--columns \"steering_angle=steering[UNIT]\"")));
  EXPECT_NEAR(at(drive, drive.distance_m, 10), 200, 1e-6);
  EXPECT_THAT(error_of([&] { read(table("time_s,speed,steering", row, bend(20))); }),
              AllOf(HasSubstr("log.csv: "), HasSubstr("speed=speed[UNIT]")));
}

TEST(DriveLog, DoesNotBelieveAUnitThatThePathDenies) {
  const Drive drive = read(table("time_s,x_m,y_m,speed_ms,steering_angle_deg", plain, bend(20)));
  expect_bend(drive);
  EXPECT_THAT(drive.warnings, Contains(HasSubstr("as if it were in km/h")));
}

TEST(DriveLog, ReadsItalianWithARowOfUnits) {
  std::string text = table(
      "Prova 3\n\nTempo;Progressiva;Velocità;Angolo volante;Acc. laterale\ns;km;km/h;°;m/s²",
      [](const Sample& s) {
        return fmt::format("{:.2f};{:.5f};72;{:.5f};{:.5f}", s.t, s.t / 50, s.steering,
                           400 * curvature_at(s.t));
      },
      bend(20));
  std::replace(text.begin() + 80, text.end(), '.', ',');
  const Drive drive = read(text);
  expect_bend(drive);
  EXPECT_NEAR(at(drive, drive.distance_m, 10), 200, 1e-6);
}

TEST(DriveLog, AUnitMayBeStatedTwice) {
  const Drive drive = read(table(std::string(plain_header) + "\ns,m,m,m/s,deg", plain, bend(20)));
  expect_bend(drive);
  EXPECT_THAT(drive.speed_ms.source, HasSubstr("in km/h; unit found from the positions"));
}

TEST(DriveLog, FollowsAColumnMap) {
  const RowOf row = [](const Sample& s) {
    return fmt::format("{} {} {}  {}", 1000 * s.t, s.point.east / 0.3048, s.point.north / 0.3048,
                       -from_degrees(s.steering));
  };
  const std::string text = table("Zeit A B SW", row, bend(20));
  expect_bend(read(text, {.columns = "time=Zeit[ms], x=A[ft], y=B[ft], steering_angle=-SW[rad]"}));
  expect_bend(read(table("", row, bend(20)),
                   {.columns = "time=#1[ms],x=#2[ft],y=#3[ft],steering_angle=#4[rad]"}));
  EXPECT_THAT(read(text, {.columns = "time=Zeit,x=A[ft],y=B[ft],steering_angle=+SW"}).warnings,
              Contains(HasSubstr("runs against the path")));
  EXPECT_THAT(error_of([&] { read(text, {.columns = "time=Zeit,x=A,y=C"}); }),
              HasSubstr("there is no column \"C\""));
  EXPECT_THAT(error_of([&] { read(text, {.columns = "pace=A"}); }), HasSubstr("is none of time"));
  EXPECT_THAT(error_of([&] { read(text); }), HasSubstr("--columns"));
}

TEST(DriveLog, MendsItsClock) {
  const auto with_time = [](const std::function<std::string(double)>& time) {
    const RowOf row = [&](const Sample& s) {
      return time(s.t + 1e-9) + plain(s).substr(plain(s).find(','));
    };
    return read(table("time,x_m,y_m,speed_kmh,steering_angle_deg", row, bend(20)));
  };
  expect_bend(with_time([](double t) {
    return t < 10 ? fmt::format("23:59:{:05.2f}", 50 + t) : fmt::format("00:00:{:05.2f}", t - 10);
  }));
  expect_bend(
      with_time([](double t) { return fmt::format("{:.2f}", (t < 10 ? 105950 : 109990) + t); }));
  expect_bend(with_time([](double t) { return fmt::format("{:.0f}", 1.7e12 + 1000 * t); }));
  expect_bend(with_time([](double t) { return fmt::format("{:.0f}", std::floor(t)); }));
  expect_bend(with_time([](double t) { return fmt::format("{}", t / 2.6); }));
  EXPECT_EQ(with_time([](double t) { return fmt::format("{}", std::fmod(t, 13)); }).runs.size(),
            2U);
}

TEST(DriveLog, CopesWithHolesSpikesAndJumps) {
  std::vector<Sample> samples = bend(20);
  samples[140].steering = -9999;
  samples[141].steering = NAN;
  samples[220].point.east += 40;
  samples[221].point.east += 40;
  std::swap(samples[30], samples[31]);
  samples.insert(samples.begin() + 60, samples[60]);
  for (Sample& sample : samples) {
    sample.point.north += sample.t > 22.01 ? 500 : 0;
  }
  std::erase_if(samples, [](const Sample& s) { return s.t > 19 && s.t < 21; });
  const Drive drive = read(table(plain_header, plain, samples) + "24.2,1");
  expect_bend(drive);
  EXPECT_EQ(drive.runs.size(), 3U);
  EXPECT_TRUE(std::ranges::adjacent_find(drive.time_s, std::greater_equal{}) == drive.time_s.end());
  EXPECT_NEAR(largest(drive.curvature_per_m.values), 1.0 / 200, 1e-5);
  EXPECT_NEAR(at(drive, drive.distance_m, 21.5), 430, 1.1);
}

TEST(DriveLog, InterpolatesRepeatedFixes) {
  std::vector<Sample> samples = bend(10);
  const std::vector<Sample> truth = samples;
  for (std::size_t i = 0; i < samples.size(); ++i) {
    samples[i].point = samples[i - i % 10].point;
  }
  const Drive drive = read(table(plain_header, plain, samples));
  EXPECT_LT(distance(drive.positions[115], truth[115].point), 0.005);
  EXPECT_NEAR(at(drive, drive.curvature_per_m, 11.5), 1.0 / 200, 1e-4);
  EXPECT_EQ(drive.position_grade, PositionGrade::coarse);
}

TEST(DriveLog, ALongFileReadsAsAShortOne) {
  std::string text = "\xEF\xBB\xBFtime_s,note,speed_kmh\r\n";
  for (int i = 0; i < 40000; ++i) {
    text += fmt::format("{},\"a,\r\n\"\"b\"\"\",{}\r\n", i / 10.0, i == 39000 ? "x" : "36");
  }
  const Drive drive = read(text);
  EXPECT_EQ(drive.time_s.size(), 40000U);
  EXPECT_NEAR(drive.distance_m.values.back(), 39999, 1e-3);
  EXPECT_THAT(drive.warnings, Contains(HasSubstr("\"x\" at row 39002, column C")));
}

// The expected coordinates are pyproj's.
TEST(DriveLog, PutsDegreesOnThePlaneOfTheRoad) {
  const std::string text =
      "time_s,lat,lon\n0,44.3,-91.7\n10,44.302,-91.703\n20,44.304,-91.706\n30,44.306,-91.709\n";
  const Drive metres = read(text, {}, in_crs(32615));
  EXPECT_LT(distance(metres.positions[3], {602971.5531, 4906670.8804}), 1e-3);
  EXPECT_EQ(metres.position_grade, PositionGrade::coarse);
  const Drive feet = read(text, {}, in_crs(8210, units::us_survey_foot));
  EXPECT_LT(
      distance(feet.positions[3], units::us_survey_foot.metres * Point{598098.1671, 300619.7598}),
      1e-3);
  EXPECT_THAT(error_of([&] { read(text); }), HasSubstr("--crs"));
}

TEST(DriveLog, ReadsReceivers) {
  const Drive nmea = read(
      "$GNGGA,235959.0,4500.000,S,00900.000,W,4,9,1,0,M,0,M,,\n$GNVTG,0,T,,M,36,N,66.7,K\n"
      "$GNRMC,000000.0,A,4500.010,S,00900.000,W,36,0,010124,,\n"
      "$GNRMC,000000.5,A,4511.010,S,00900.000,W,36,0,010124,,*00\n"
      "$GNRMC,000001.0,A,4500.020,S,00900.000,W,36,0,010124,,\n",
      {}, in_crs(32729));
  EXPECT_THAT(nmea.time_s, testing::ElementsAre(86399, 86400, 86401));
  EXPECT_THAT(nmea.speed_ms.values, testing::Each(testing::DoubleNear(18.52, 1e-9)));
  EXPECT_NEAR(nmea.positions[0].east, 500000, 1e-3);  // on the central meridian
  EXPECT_EQ(nmea.position_grade, PositionGrade::precise);
  EXPECT_THAT(nmea.warnings, Contains(HasSubstr("checksum")));

  const Drive vbo = read(
      "[header]\nvelocity kmh\n[column names]\ntime lat long velocity\n[data]\n"
      "105959 +2700.00 +0540.0 066.7\n110000 +2700.01 +0540.0 066.7\n110001 +2700.02 +0540.0 066.7",
      {}, in_crs(32629));
  EXPECT_THAT(vbo.time_s, testing::ElementsAre(39599, 39600, 39601));
  EXPECT_NEAR(vbo.positions[0].east, 500000, 1e-3);

  std::string gpx = "<gpx><trk><trkseg>";
  for (int i = 0; i < 5; ++i) {
    gpx += fmt::format(
        "<trkpt lat='45.000{}' lon='9'><time>2024-01-01T01:00:0{}+01:00</time></trkpt>", i, i);
  }
  const Drive track = read(gpx + "</trkseg></trk></gpx>", {}, in_crs(32632));
  EXPECT_EQ(track.time_s[0], 1704067200);
  EXPECT_NEAR(track.speed_ms.values[2], 11.113 * 0.9996, 0.002);
}

TEST(DriveLog, RealLogs) {
  if (!test::corpus()) {
    GTEST_SKIP() << "ROADLINT_CORPUS is not set";
  }
  struct Known {
    const char* file;
    int epsg;
    double km;  ///< as the corpus describes it
    int steering_sign;
  };
  for (const Known& known : {Known{"bmw_austin_can.csv", 32614, 2.55, 1},
                             {"comma2k19_highway.csv", 32610, 1.0, 1},
                             {"openlka_long_curve.csv", 0, 1.42, 1},
                             {"openxc_dearborn.jsonl", 32617, 0.92, -1},
                             {"scaner_script_30km.csv", 0, 29.8, 0},
                             {"scaner_urban_normal.csv", 0, 0.581, 0},
                             {"slovakia_bends.nmea", 32633, 0.9, 0},
                             {"vbox_road_america_a.vbo", 32616, 6.3, 1},
                             {"vbox_road_america_b.vbo", 32616, 6.6, 1}}) {
    SCOPED_TRACE(known.file);
    const Drive drive = read_drive(*test::corpus() / "drives" / known.file, {}, in_crs(known.epsg));
    const Values& distance = drive.distance_m.values;
    EXPECT_NEAR((distance.back() - distance.front()) / 1000, known.km, 0.03 * known.km);
    EXPECT_EQ(drive.speed_ms.provenance, Provenance::measured);
    const std::string& source = drive.steering_angle_deg.source;
    EXPECT_EQ(source.find("sign found") != std::string::npos, known.steering_sign != 0);
    EXPECT_EQ(source.find("reversed") != std::string::npos, known.steering_sign < 0);
  }
}

TEST(DriveTables, Manifest) {
  const test::ScratchDir folder;
  std::vector<std::string> warnings;
  const auto rows = read_manifest(
      folder.write("m.csv", "Conducente;File\n007;day 1\\a.csv\n\n8;/b.csv\n"), {}, warnings);
  ASSERT_EQ(rows.size(), 2U);
  EXPECT_EQ(rows[0].log, folder.path() / "day 1/a.csv");
  EXPECT_EQ(rows[0].driver, "007");
  EXPECT_EQ(rows[1].log, "/b.csv");
  EXPECT_THAT(
      error_of([&] { read_manifest(folder.write("m.csv", "log\na\n./a\n"), {}, warnings); }),
      HasSubstr("row 3, column A: \"./a\" is listed twice"));
  const auto polish = folder.write("m.csv",
                                   "log,condition\na,mg\xb3"
                                   "a\n");
  EXPECT_EQ(read_manifest(polish, "windows-1250", warnings).at(0).condition, "mgła");
}

TEST(DriveTables, SpotSpeeds) {
  const test::ScratchDir folder;
  std::vector<std::string> warnings;
  const auto spots = [&](std::string_view text) {
    return read_spot_speeds(folder.write("s.csv", text), {}, warnings);
  };
  const SpotSpeed spot =
      spots("Station (ft);Radius (ft);V85 (mph);n;Direction\n12+50,5;-1000;50;80;reverse\n").at(0);
  EXPECT_NEAR(*spot.station_m, 381.1524, 1e-9);
  EXPECT_NEAR(*spot.radius_m, 304.8, 1e-9);
  EXPECT_NEAR(spot.speed.kmh(), 80.4672, 1e-9);
  EXPECT_TRUE(spot.is_v85 && spot.reverse == true && spot.count == 80U && spot.line == 2);
  EXPECT_EQ(spots("radius_m,speed\nm,km/h\n90,50\n").at(0).radius_m, 90.0);
  EXPECT_THAT(error_of([&] { spots("curve,speed\n1,50\n"); }), HasSubstr("states no unit"));
  EXPECT_THAT(error_of([&] { spots("curve,speed_kmh\n0,50\n"); }), HasSubstr("row 2, column A"));
}

}  // namespace
}  // namespace roadlint::core
