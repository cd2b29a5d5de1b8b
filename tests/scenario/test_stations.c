#include "shoal/base/memory.h"
#include "shoal/scenario/stations.h"
#include "support/suite.h"

#include <math.h>

/* Most lists below spell these two stations. */
#define USUAL "A 56.5 -8.25 1200|B 57.25 -8.5 30"
#define NO_DEPTH "A 56.5 -8.25 0|B 57.25 -8.5 0"

#define WHERE(...) .conditions = ((const char *const[]){__VA_ARGS__, NULL})

struct example {
	const char *file;
	const char *stations; /* NULL if the file is refused */
	const char *says;     /* in the notes or the error */
	struct station_choices choices;
};

static void read_example(const struct example *example, struct text *found, struct text *said)
{
	struct stations stations = {0};
	struct error error;

	if (!stations_read(example->file, strlen(example->file), "list", &example->choices, &stations,
	                   &error))
		text_add_string(said, error.message);
	for (int i = 0; i < stations.notes.count; i++)
		text_printf(said, "\n%s", stations.notes.items[i]);
	for (int i = 0; i < stations.count; i++) {
		const struct station *station = &stations.items[i];

		text_printf(found, "%s%s %.8g %.8g %g%s", i ? "|" : "", station->name,
		            station->position.north, station->position.east, station->position.depth_m,
		            station->is_depot ? " depot" : "");
		for (int figure = 0; figure < FIGURE_COUNT; figure++)
			if (!isnan(station->figures[figure]))
				text_printf(found, " %s=%g", figure_keys[figure], station->figures[figure]);
	}
	stations_free(&stations);
}

static void check_example(const struct example *example)
{
	struct text found = {0}, said = {0};

	read_example(example, &found, &said);
	ck_assert_msg(strcmp(text_string(&found), example->stations ? example->stations : "") == 0,
	              "%s\ngave \"%s\"; %s", example->file, text_string(&found), text_string(&said));
	if (example->says)
		ck_assert_str_has(text_string(&said), example->says);
	text_free(&found);
	text_free(&said);
}

#define EXAMPLES_TEST(name)                                                                        \
	START_TEST(test_##name)                                                                        \
	{                                                                                              \
		check_example(&(name)[_i]);                                                                \
	}                                                                                              \
	END_TEST

static const struct example separators[] = {
    {"name,lat,lon,depth\nA,56.5,-8.25,1200\nB,57.25,-8.5,30", USUAL},
    {"\xef\xbb\xbfname,lat,lon,depth\r\nA,56.5,-8.25,1200\r\n\r\n,,,\r\nB,57.25,-8.5,30\r\n",
     USUAL},
    {"name,lat,lon,depth\rA,56.5,-8.25,1200\rB,57.25,-8.5,30\r", USUAL},
    {"sep=;\nName;Breite;L\xe4nge;Tiefe\nA;56,5;-8,25;1.200\nB;57,25;-8,5;30,0\n", USUAL,
     "Windows-1252"},
    {"name,lat,lon,depth\nA,\"56,5\",\"-8,25\",\"1 200,0\"\nB,\"57,25\",\"-8,5\",30\n", USUAL},
    {"\"name\", \"lat\", \"lon\", \"depth\"\n\"A\", 56.5, -8.25, \"1,200\"\n\"B\", 57.25, -8.5, 30 "
     "m\n",
     USUAL},
    {"name\tnote\tlat\tlon\tdepth\nA\t\t56.5\t-8.25\t1200\nB\ta, b; c\t57.25\t-8.5\t30\n", USUAL},
    {"name\t\tlat\tlon\tdepth\nA\t56.5\t\t-8.25\t1200\nB\t\t\t57.25\t-8.5\t30\n", USUAL},
    {"| name | lat | lon | depth |\n|---|---|---|---|\n| A | 56.5 | -8.25 | 1200 |\n| B | 57.25 | "
     "-8.5 | 30 |\n",
     USUAL},
    {"# Name Lat Lon Depth (m)\nA 56.5 -8.25 1200\nB 57.25 -8.5 30\n", USUAL},
    {"Name Lat Lon Depth\nA 56,5 -8,25 1200\nB 57,25 -8,5 30\n", USUAL},
    {"\"name\" \"lat\" \"lon\"\n\"1\" \"A\" 56.5 -8.25\n\"2\" \"B\" 57.25 -8.5\n", NO_DEPTH},
    {"Station name   Depth    Lat     Lon\nNorth Bank              56.5    -8.25\nPier 2           "
     " 30    57.25   -8.5\n",
     "North Bank 56.5 -8.25 0|Pier 2 57.25 -8.5 30"},
    {"Name Lat Lon Depth\nNorth Bank 56.5 -8.25\nPier 2 57.25 -8.5 30\nC 1.5 2.5 3\n",
     "North Bank 56.5 -8.25 0|Pier 2 57.25 -8.5 30|C 1.5 2.5 3"},
    {"name,lat,lon,note\nA,56.5,-8.25,\"two\nlines, here\"\nB,57.25,-8.5,\n", NO_DEPTH},
    {"Station name Latitude Longitude Water depth\nA 56.5 -8.25 1200\nB 57.25 -8.5 30\n", USUAL},
    {"Station Name Latitude Longitude\nA Bank 56.5 -8.25\nB Pier 57.25 -8.5\n", NO_DEPTH},
    {"Sta Lat N Lon W Depth m\nA 56.5 8.25 1200\nB 57.25 8.5 30\n", USUAL},
    {"name lat lon\nLine S1 56.5 -8.25\nLine S2 57.25 -8.5\n",
     "Line S1 56.5 -8.25 0|Line S2 57.25 -8.5 0"},
};

static const struct example headers[] = {
    {"Moorings, by latitude, and "
     "longitude\nCruise,12,leg,2\n\nDepth,LONGITUDE,Latitude,ID\n1200,-8.25,56.5,A\n30,-8.5,57.25,"
     "B\nTotal,,,\n",
     USUAL, "2 lines above the table"},
    {"station,latitude,longitude,depth\n,degrees_north,degrees_east,km\nA,56.5,351.75,1.2\nB,57.25,"
     "351.5,0.03\n",
     USUAL, "row of units"},
    {"#Network | Station | Latitude | Longitude | Elevation | "
     "SiteName\nXX|A|56.5|-8.25|-1200|Bank, north\nXX|B|57.25|-8.5|-30|Pier\n",
     USUAL},
    {"#Network|Station|Channel|Latitude|Longitude|Elevation|Depth\nX|A|BHZ|56.5|-8.25|-1200|2\nX|A|"
     "BHN|56.5|-8.25|-1200|2\nX|B|BHZ|57.25|-8.5|-30|50\n",
     USUAL},
    {"X,Y,fid,Name,Z\n-8.25,56.5,1,A,-1200\n-8.5,57.25,2,B,-30\n", USUAL},
    {"WKT,name\n\"POINT (-8.25 56.5)\",A\n\"POINT Z (-8.5 57.25 0)\",B\n", NO_DEPTH},
    {"name,coordinates\nA,\"56.5, -8.25\"\nB,\"57.25, -8.5\"\n", NO_DEPTH, "give --lon 2"},
    {"name,coordinates\nA,\"-8.25, 56.5\"\nB,\"-8.5, 57.25\"\n", NO_DEPTH, .choices.lon = "2"},
    {"Grid\tLat/Lon hddd\xb0mm.mmm'\n\nHeader\tName\tPosition\tDepth\n\nWaypoint\tA\tN56 30.000 W8 "
     "15.000\t1200 m\n"
     "Waypoint\tB\tN57 15.000 W8 30.000\t30 m\n\nHeader\tName\tLength\nRoute\tR\t3 km\n",
     USUAL, "another table starts on line 8"},
    {"# STATION_ID | NAME | LOCATION\n#\nA|Bank|56.500 N 8.250 W (56 30 N 8 15 W)\n",
     "A 56.5 -8.25 0"},
    {"SITEID,DECIMALLATITUDE,DECIMALLONGITUDE,WATERDEPTH\nA,56.5,-8.25,1200\nB,57.25,-8.5,30\n",
     USUAL},
    {"Mooring,Lat (N),Lon (W),Depth (ft)\nA,56.5,8.25,100\n", "A 56.5 -8.25 30.48",
     "as degrees west"},
    {"Mooring,Lat (N),Lon (W)\nA,56.5,-8.25\nB,57.25,-8.5\n", NO_DEPTH},
    {"name,lat_err,lat,lon_err,lon\nA,0.1,56.5,0.1,-8.25\nB,0.2,57.25,0.2,-8.5\n", NO_DEPTH},
    {"name,intend_lat,intend_long,deploy_lat,deploy_long\nA,1.5,2.5,56.5,-8.25\nB,57.25,-8.5,,\n",
     NO_DEPTH, "1 row placed by the other position columns: B (line 3)"},
    {"asema;leveys;pituus\nA;56,5;-8,25\nB;57,25;-8,5\n", NULL, "give --lat and --lon"},
    {"asema;leveys;pituus\nA;56,5 N;8,25 W\nB;57,25 N;8,5 W\n", NO_DEPTH},
    {"name,x_km,y_km\nA,104.5,6.5\n", NULL, "give --lat and --lon"},
    {"Site Lat(deg) Lat(min) Lon(deg) Lon(min)\nA 56 30.0 -8 15.0\nB 57 15.0 -8 30.0\n", NO_DEPTH},
    {"lon lat name\n8.5 56.5 North Bank\n8.6 56.6 North Pier\n",
     "North Bank 56.5 8.5 0|North Pier 56.6 8.6 0"},
    {"name,lat,lon\nA,56,8\nname,lat,lon\nC,x,y\nB,57.5,8.5\n", "A 56 8 0|B 57.5 8.5 0",
     "C (line 4)"},
    {"name,lat,lon\nA,56,-8\nB,57,8\n", "A 56 -8 0|B 57 8 0"},
    {"name,lat,lon\n#1,56.5,8.5\n#C,1.5,2.5\n", "#1 56.5 8.5 0",
     "commented out, passed over: line 3"},
    {",Planned,,Deployed,\nSite,Lat,Lon,Lat,Lon\nA,1.5,2.5,56.5,-8.25\n", "A 56.5 -8.25 0",
     "also positions in \"Planned Lat\""},
    {"Station,Position,,Depth\n,Lat,Lon,\nA,56.5,-8.25,1200\nB,57.25,-8.5,30\n", USUAL},
    {"Station,Position,,Depth\n,Lat,Lon,(km)\nA,56.5,-8.25,1.2\nB,57.25,-8.5,0.03\n", USUAL},
    {"receiver_id,site_name,lat,lon\n7,A,56.5,-8.25\n7,B,57.25,-8.5\n", NO_DEPTH},
    {"model,Mooring No.,lat,lon\nx,A,56.5,-8.25\nx,B,57.25,-8.5\n", NO_DEPTH},
    {"lat,lon,status\n56.5,-8.25,ok\n57.25,-8.5,ok\n", "n1 56.5 -8.25 0|n2 57.25 -8.5 0"},
    {"Header\tName\tType\tPosition\nWaypoint\tA\tMap Line\tN56 30.0 W8 "
     "15.0\n\nHeader\tName\tLeg\nRoute\tR\t3 km 7 km\nRoute\tQ\t4 km 8 km\n",
     "A 56.5 -8.25 0"},
};

static const struct example headerless[] = {
    {"A,56,8\nB,57,9\n", "A 56 8 0|B 57 9 0"},
    {"1,56,8\n2,57,9\n", NULL, "give --lat and --lon"},
    {"56.5 8.5 North Bank\n56.6 8.6 North Pier\n", "North Bank 56.5 8.5 0|North Pier 56.6 8.6 0"},
    {"56.5 -8.25 1200 MAR01\n", "MAR01 56.5 -8.25 1200"},
    {"A 56.5 -8.25 12.5\nB 57 -8.5 30.5\n", "A 56.5 -8.25 12.5|B 57 -8.5 30.5"},
    {"Pier 2 56.5 -8.25\nB 57.25 -8.5\n", "Pier 2 56.5 -8.25 0|B 57.25 -8.5 0"},
    {"A  56.5  -8.25  -1200\nB  57.25  -8.5  -30", USUAL, "assumed that it comes first"},
    {"Survey of 2021\nA,56.5,-8.25,1200\nB,57.25,-8.5,30\n", USUAL},
    {"-132.5 -4.25 A\n-131.5 -4.5 B\n", "A -4.25 -132.5 0|B -4.5 -131.5 0"},
    {"XX A 56.5 -8.25 1200\nXX B 57.25 -8.5 30\n", USUAL},
    {"1 56.5 -8.25\n2 57.25 -8.5\n", "1 56.5 -8.25 0|2 57.25 -8.5 0"},
    {"56.5,-8.25\n57.25,-8.5\n", "n1 56.5 -8.25 0|n2 57.25 -8.5 0"},
    {"A 56 30.0 N 8 15.0 W 1200\nB 57 15.0 N 8 30.0 W 30\n", USUAL},
    {"A,W,8,15,0,N,56,30,0,1200\nB,W,8,30,0,N,57,15,0,30\n", USUAL},
    {"A -8.25 56.5\nB -8.5 57.25\n", NO_DEPTH, .choices = {.lat = "3", .lon = "2"}},
    {"A 56 30.0 -8 15.0\nB 57 15.0 -8 30.0\n", NULL, "give --lat and --lon"},
    {"A 56 30.0 -8 15.0\nB 57 15.0 -8 30.0\n", NO_DEPTH, .choices = {.lat = "2+3", .lon = "4+5"}},
    {"S1,56.5,-8.25\nS2,57.25,-8.5\n", "S1 56.5 -8.25 0|S2 57.25 -8.5 0"},
    {"E01 56.5 -124.5 -100\nW02 57.25 -124.5 -30\n", "E01 56.5 -124.5 100|W02 57.25 -124.5 30"},
    {"N1.1,56.5,-8.25\nN1-2,57.25,-8.5\n", "N1.1 56.5 -8.25 0|N1-2 57.25 -8.5 0"},
    {"S1,56,8\nS2,57,9\n", "S1 56 8 0|S2 57 9 0"},
    {"S1 56 30.0 N 8 15.0 W 1200\n", "S1 56.5 -8.25 1200"},
    {"A 2N 140W\n", "A 2 -140 0"},
    {"A 2020-01-01 12:30:00 56.5 -8.25 1200\nB 2020-01-01 12:31:00 57.25 -8.5 30\n", USUAL},
    {"A 56 30.5 8 15.5 100.5\n", NULL, "give --lat and --lon"},
    {"X|A|56.5|-8.25|-1200|Bank|2021-01-01T00:00:00\nX|A|1.5|2.5|-9|Bank|2020-01-01T00:00:00\nX|B|"
     "57.25|-8.5|-30|Pier|2020-01-01T00:00:00\n",
     USUAL, "latest deployment"},
};

static const struct example angles[] = {
    {"name,lat,lon\nA,56°30'N,8°15'W\nB,N 57 15.0,W 8 30.0\n", NO_DEPTH},
    {"name,lat,lon\nA,56°30'00\"N,8°15'00\"W\nB,57º 15′ 00″ N,−8:30:00\n", NO_DEPTH},
    {"name,lat,lon\nA,56-30.0N,008-15.0W\nB,5715.00N,00830.00W\n", NO_DEPTH},
    {"name,lat,lon\nA,56d30m00sN,8.25W\nB,5.725e1,-8.5 W\n", NO_DEPTH},
    {"name,lat,lon\nA,0 30 S,-0 15\n", "A -0.5 -0.25 0"},
    {"Name Lat Lon Depth\nA 56° 30' 8° 15' 1200\n", "A 56.5 8.25 1200"},
    {"Name,Lat Deg,Lat Min,NS,Lon Deg,Lon Min,EW\nA,56,30,N,8,15,W\nB,57,15.0,N,8,30,W\n",
     NO_DEPTH},
    {"id,lat_d,lat_m,lat_s,lon_d,lon_m,lon_s\nA,56,30,0,-8,15,0\nB,57,15,0,-8,30,0\n", NO_DEPTH},
    {"Name,Latitude,,Longitude,\n,deg,min,deg,min\nA,56,30.0,-8,15.0\nB,57,15.0,-8,30.0\n",
     NO_DEPTH},
    {"name,lat,lon\nA,-16.5,179.5\nB,-16.5,180.5\n", "A -16.5 179.5 0|B -16.5 -179.5 0"},
    {"name,lat,lon\nA,56°29'.4N,8°.25W\n", "A 56.49 -8.25 0"},
    {"name,lat,lon\nA,563000N,0081500W\nB,57o15'N,8o 30' W\n", NO_DEPTH},
    {"name,lat,lon\nA,56Â°30'N,8Â°15'W\nB,57?15'N,8\xef\xbf\xbd"
     "30'W\n",
     NO_DEPTH},
    {"name,lat,lon\nA,56° 30' N.,8° 15' W.\n", "A 56.5 -8.25 0"},
    {"name,lat,lon\nA,N56,8W\n", "A 56 -8 0"},
    {"name,position\nA,2N 140W\n", "A 2 -140 0"},
    {"site,lat_deg,lon_deg,lat_min,lon_min\nA,56,-8,30,15\nB,57,-8,15.0,30\n", NO_DEPTH},
    {"site,lat,lon,lat_min,lon_min\nA,56,8,30,5\n", "A 56 8 0"},
    {"site,lat,lon,LatHem,LonHem\nA,56.5,8.25,N,W\nB,57.25,8.5,N,W\n", NO_DEPTH},
    {"SITE,LATD,LATM,LATH,LOND,LONM,LONH\nA,56,30.0,S,8,15,W\n", "A -56.5 -8.25 0"},
    {"site,latitude,longitude,lat_dd,lon_dd\nA,56 30.0,8 15.0,56.5,-8.25\n", "A 56.5 -8.25 0"},
    {"Site Lat Lon Depth\nA 56 30.0 -8 15.0 1200\nB 57 15 00 -8 30 00 30\n", USUAL},
};

static const struct example rows[] = {
    {"name,lat,lon,depth,elevation\nA,56.5,-8.25,,-1200\nB,57.25,-8.5,30,0\nC,1.5,2.5,NaN,\nD,1.5,"
     "2.5,,40\n",
     USUAL "|C 1.5 2.5 0|D 1.5 2.5 0", "1 station with no depth, assumed at 0 m: C (line 4)"},
    {"name,lat,lon\nA,56.5,-8.25\nlost,NaN,NaN\nfill,-999,-999\nB,57.25,-8.5\n", NO_DEPTH,
     "2 rows with no position, left out: lost (line 3), fill (line 4)"},
    {"name,lat,lon,kind,rate "
     "(kbps),buffer_MB,docks\nA,1.5,2.5,node,9.6,50,\nB,1.5,2.5,Depot,,,3\nC,1.5,2.5,,,2 GB,\n",
     "A 1.5 2.5 0 rate_bps=9600 buffer_kbytes=50000|B 1.5 2.5 0 depot docks=3|C 1.5 2.5 0 "
     "buffer_kbytes=2e+06"},
    {"name,lat,lon\nA,1.5,2.5\nB,57.25,-8.5\nA,56.5,-8.25\n", NO_DEPTH, "kept the last row"},
    {"name,lat,lon,deployed\nA,56.5,-8.25,2021-03-01\nA,1.5,2.5,2020-12-31T10:00Z\nB,57.25,-8.5,\n",
     NO_DEPTH, "A (line 2)"},
    {"name,lat,lon,date\nA,56.5,-8.25,1/3/2021\nA,1.5,2.5,2/1/2021\nB,57.25,-8.5,25/1/2021\n",
     NO_DEPTH},
    {"name,lat,lon,date\nA,56.5,-8.25,1/3/2021\nA,1.5,2.5,2/1/2021\n", NULL, "--date-order"},
    {"name,lat,lon,date\nA,56.5,-8.25,1/3/2021\nA,1.5,2.5,2/1/2021\n", "A 1.5 2.5 0",
     .choices.date_order = &(const enum date_order){DATES_MONTH_FIRST}},
    {"name,lat,lon,start\nA,56.5,-8.25,1 Apr 2021\nA,1.5,2.5,44256\nA,1.5,2.5,20210331\n",
     "A 56.5 -8.25 0"},
    {"name,lat,lon,time\nA,56.5,-8.25,2021-01-01T09:00-02:00\nA,1.5,2.5,2021-01-01T10:00Z\n",
     "A 56.5 -8.25 0"},
    {"net,sta,lat,lon\nXA,S1,1.5,2.5\nXB,S1,3.5,4.5\nXA,S2,5.5,6.5\nXB,S2,5.5,6.5\n",
     "XA.S1 1.5 2.5 0|XB.S1 3.5 4.5 0|S2 5.5 6.5 0"},
    {"name,lat,lon,net\nA,56.5,-8.25,a\nC,1.5,2.5,c\nB,57.25,-8.5,b\nD,bad 1,2.5,b\n",
     NO_DEPTH,
     "--where left out 2 rows",
     {WHERE("NET=A", "net=b", "name!=D")}},
    {"name,lat,lon\nA,1.5,179.5\nB,1.5,-179.5\nC,1.5,2.5\n",
     "A 1.5 179.5 0|B 1.5 -179.5 0",
     "--bbox left out 1 station",
     {.box = &(const struct box){170, 0, -170, 5}}},
    {"a,b,c,d,e\nx,A,56.5,-8.25,1200\ny,B,57.25,-8.5,30\n", USUAL, .choices = {"b", "c", "d", "e"}},
    {"name,lat,lon\n\xcc\xe8\xf0,1.5,2.5\n", "Мир 1.5 2.5 0", .choices.encoding = "CP1251"},
    {"name,lat,lon\nA,56.5,-8.25\nC,5x.1,2.5\nB,57.25,-8.5\n",
     NO_DEPTH,
     "C (line 3)",
     {.skip_bad_rows = true}},
    {"name,lat,lon,rate (B/s),buffer (B)\nA,1.5,2.5,12,5000\n",
     "A 1.5 2.5 0 rate_bps=96 buffer_kbytes=5"},
    {"name,lat,lon,Data rate [MB/day],Buffer size (Mbit),revisit_days\nA,1.5,2.5,1.08,8,2\n",
     "A 1.5 2.5 0 rate_bps=100 buffer_kbytes=1000 revisit_h=48"},
    {"name,lat,lon,rate_kb_per_h,BufferKiB\nA,1.5,2.5,45,1000\n",
     "A 1.5 2.5 0 rate_bps=100 buffer_kbytes=1024"},
    {"NAME,LAT,LON,RATE_BPS\nA,1.5,2.5,7\nB,1.5,2.5,2 kb/s\nC,1.5,2.5,2 kBps\n",
     "A 1.5 2.5 0 rate_bps=7|B 1.5 2.5 0 rate_bps=2000|C 1.5 2.5 0 rate_bps=16000"},
    {"name,lat,lon,rate,buffer\n,deg,deg,kbit/s,MB\nA,1.5,2.5,2,3\n",
     "A 1.5 2.5 0 rate_bps=2000 buffer_kbytes=3000"},
    {"name,lat,lon,rated depth,rate (Hz)\nA,1.5,2.5,,100\n", "A 1.5 2.5 0",
     "passed over \"rate (Hz)\""},
    {"A 56.5 -8.25 -1.2\n", "A 56.5 -8.25 1.2", "--depth-unit km"},
    {"A 56.5 -8.25 -1.2\nB 57.25 -8.5 -0.03\n", USUAL, .choices.depth_unit = "km"},
    {"name,lat,lon,depth\nA,1.5,2.5,-999\nB,1.5,2.5,-9999\nC,1.5,2.5,30\n",
     "A 1.5 2.5 0|B 1.5 2.5 0|C 1.5 2.5 30", "2 stations with no depth"},
    {"name,channel,lat,lon,altitude,depth\nA,1,1.5,2.5,3,100\n", "A 1.5 2.5 100"},
    {"otn_array,station_no,lat,lon\nX,1,1.5,2.5\nY,1,3.5,4.5\n", "X.1 1.5 2.5 0|Y.1 3.5 4.5 0"},
    {"name,lat,lon,deploy_date,deploy_time\nA,56.5,-8.25,2020-01-01,14:00\nA,1.5,2.5,2020-01-01,9:"
     "00\n",
     "A 56.5 -8.25 0"},
    {"name,lat,lon,month,day,year\nA,56.5,-8.25,11,1,2020\nA,1.5,2.5,3,20,2020\n",
     "A 56.5 -8.25 0"},
    {"name,lat,lon,last_update,recovered,deploy_no,deployed\nA,56.5,-8.25,2020-01-01,,1,2019-02-"
     "01\nA,1.5,2.5,2022-01-01,2019-01-01,2,2018-01-01\n",
     "A 56.5 -8.25 0", "by \"deployed\""},
    {"name,lat,lon,datum,date\nA,56.5,-8.25,WGS84,2021-01-01\nA,1.5,2.5,WGS84,2020-01-01\n",
     "A 56.5 -8.25 0"},
    {"name,lat,lon\nNorth\xc2\xa0"
     "Bank\xc2\xa0,1.5,2.5\nNorth Bank,56.5,-8.25\n",
     "North Bank 56.5 -8.25 0"},
    {"name,lat,lon\n-,1.5,2.5\n-,3.5,4.5\nNA,5.5,6.5\n", "n1 1.5 2.5 0|n2 3.5 4.5 0|NA 5.5 6.5 0"},
    {"name,lat,lon\nA,0,0\nB,57.25,-8.5\n", "A 0 0 0|B 57.25 -8.5 0", "may stand for no position"},
    {"array,station,lat,lon\nX,X-1,1.5,2.5\nY,X-1,3.5,4.5\n", "X-1 3.5 4.5 0"},
    {"net,sta,lat,lon\nXA,A,1.5,2.5\nxa,A,3.5,4.5\n", "A 3.5 4.5 0"},
};

static const struct example formats[] = {
    {"\n<?xml version='1.0'?><gpx><metadata><bounds minlat='1' "
     "minlon='2'/><name>all</name></metadata>"
     "<wpt lat='56.5' lon='-8.25'><ele>-1200</ele><name>A</name></wpt><wpt lon='-8.5' "
     "lat='57.25'><name><![CDATA[B]]></name>"
     "<extensions><x:E><x:Depth>30</x:Depth></x:E></extensions></wpt><trk><trkseg><trkpt lat='1' "
     "lon='2'/></trkseg></trk></gpx>",
     USUAL, "passed over 1 point"},
    {"<gpx><rte><name>R</name><rtept lat='56.5' lon='-8.25'><name>A</name></rtept></rte></gpx>",
     "A 56.5 -8.25 0"},
    {"<?xml version='1.0' encoding='ISO-8859-2'?><gpx><wpt lat='1' lon='2'><name>\xa3 &amp; "
     "b</name></wpt></gpx>",
     "Ł & b 1 2 0"},
    {"<kml><Folder><name>F</name><Placemark><name>A</name><LookAt><latitude>1</latitude></"
     "LookAt><Point><coordinates>\n"
     "-8.25, 56.5, -1200 "
     "</coordinates></Point></Placemark><Placemark><name>B</name><ExtendedData><Data name='depth'>"
     "<value>30</value></Data></ExtendedData><Point><coordinates>-8.5,57.25</coordinates></Point></"
     "Placemark>"
     "<Placemark><name>cable</name><LineString><coordinates>1,2 "
     "3,4</coordinates></LineString></Placemark></Folder></kml>",
     USUAL,
     "with no point, left out: cable (line 2)",
     {WHERE("folder=F")}},
    {"<FDSNStationXML><Network code='XX'><Station code='A' "
     "startDate='2021-01-01T00:00:00'><Latitude>56.5</Latitude>"
     "<Longitude>-8.25</Longitude><Elevation>-1200</Elevation><Site><Name>Bank</Name></"
     "Site><Channel code='BHZ'>"
     "<Latitude>9</Latitude><Depth>5000</Depth></Channel></Station><Station code='A' "
     "startDate='2019-01-01T00:00:00'>"
     "<Latitude>1</Latitude><Longitude>2</Longitude></Station></Network></FDSNStationXML>",
     "A 56.5 -8.25 1200"},
    {"{\"features\":[{\"id\":7,\"properties\":{\"Station\":\"A\",\"depth\":NaN},\"geometry\":{"
     "\"type\":\"Point\",\"coordinates\":[-8.25,56.5,-1200]}},\n"
     "{\"properties\":{\"Station\":\"B\",\"depth\":30},\"geometry\":{\"type\":\"MultiPoint\","
     "\"coordinates\":[[-8.5,57.25]]}},\n"
     "{\"geometry\":{\"type\":\"LineString\"}}],\"type\":\"FeatureCollection\"}",
     USUAL, "left out: line 3"},
    {"{\"type\":\"Feature\",\"id\":\"A\",\"geometry\":{\"type\":\"Point\",\"coordinates\":[-8.25,"
     "56.5]}}\n"
     "{\"type\":\"Feature\",\"id\":\"B\",\"geometry\":{\"type\":\"Point\",\"coordinates\":[-8.5,57."
     "25]}}\n",
     NO_DEPTH},
};

static const struct example refusals[] = {
    {"", NULL, "list: the file is empty"},
    {"name,lat,lon\n", NULL, "no rows under the header"},
    {"Dear all,\nthe cruise is off.\n", NULL, "found no latitudes"},
    {"name,lat,lon\nA,56.5,8.5\nB,5x.1,8.5\n", NULL, "list:3: cannot read the latitude \"5x.1\""},
    {"name,lat,lon\nA,56 61.0 N,8.5\n", NULL, "list:2: cannot read the latitude"},
    {"name,lat,lon\nA,-132.5,4.5\n", NULL, "if the columns are swapped"},
    {"name,x,y\nA,477075.2,6245624.6\n", NULL, "is not in degrees"},
    {"name,lat,lon\nA,56,5,8,25\n", NULL, "list:2: there are more cells than headings"},
    {"name,lat,lon\nA,1.5,2.5\n\"B,1.5,2.5\nC,1.5,2.5\n", NULL, "list:3: a quote is never closed"},
    {"name,lat,lon\nA,1.5,2.5\n\"B,1.5,2.5\nC,1.5,2.5\nD\",1.5,2.5\n", NULL,
     "list:3: a quote is never closed"},
    {"name,lat,lon,rate\nA,1.5,2.5,-1\n", NULL, "list:2: rate_bps is -1"},
    {"name,lat,lon\nA,1.5,2.5\n",
     NULL,
     "--depth names no column \"z\"; the columns are \"name\"",
     {.depth = "z"}},
    {"name,lat,lon\nA,1.5,2.5\n", NULL, "no row matches --where", {WHERE("name=B")}},
    {"<!DOCTYPE gpx [<!ENTITY a 'aa'><!ENTITY b '&a;&a;'>]><gpx>&b;</gpx>", NULL,
     "entities are never expanded"},
    {"<!DOCTYPE gpx SYSTEM 'absent.dtd'><gpx>&b;</gpx>", NULL, "never fetched"},
    {"<gpx>\n<wpt lat='1' lon='2'>\n</gpx>", NULL, "list:3: the XML is damaged"},
    {"{\"features\":[\n{\"geometry\":\n{,}}]}", NULL, "list:3: the JSON is damaged"},
    {"PK\3\4xl/workbook.xml", NULL, "save the list as CSV"},
    {"name;lat;lon\nA;54°12,5' N;10°20,1' O\n", NULL, "write E or W"},
    {"<gpx><wpt lat='1' lon='2'><name>A & B</name></wpt></gpx>", NULL, "write & as &amp;"},
};

EXAMPLES_TEST(separators)
EXAMPLES_TEST(headers)
EXAMPLES_TEST(headerless)
EXAMPLES_TEST(angles)
EXAMPLES_TEST(rows)
EXAMPLES_TEST(formats)
EXAMPLES_TEST(refusals)

START_TEST(the_most_title_rows_are_passed_over)
{
	struct text file = {0};

	for (int i = 0; i < 999; i++)
		text_add_string(&file, "a title\n");
	text_add_string(&file, "name,lat,lon\nA,56.5,-8.25\nB,57.25,-8.5\n");
	check_example(&(struct example){file.bytes, NO_DEPTH, .says = "999 lines above the table"});
	text_free(&file);
}
END_TEST

START_TEST(a_kmz_is_unpacked)
{
	const struct station_choices choices = {0};
	struct stations stations = {0};
	struct error error;

	ck_assert_ok(
	    stations_read_file("tests/fuzz/corpus/stations/earth.kmz", &choices, &stations, &error),
	    error);
	ck_assert_int_eq(stations.count, 1);
	ck_assert_str_eq(stations.items[0].name, "A");
	ck_assert(stations.items[0].position.north == 56.5);
	stations_free(&stations);
}
END_TEST

void add_tests(TCase *tests)
{
	tcase_add_loop_test(tests, test_separators, 0, COUNT_OF(separators));
	tcase_add_loop_test(tests, test_headers, 0, COUNT_OF(headers));
	tcase_add_loop_test(tests, test_headerless, 0, COUNT_OF(headerless));
	tcase_add_loop_test(tests, test_angles, 0, COUNT_OF(angles));
	tcase_add_loop_test(tests, test_rows, 0, COUNT_OF(rows));
	tcase_add_loop_test(tests, test_formats, 0, COUNT_OF(formats));
	tcase_add_loop_test(tests, test_refusals, 0, COUNT_OF(refusals));
	tcase_add_test(tests, the_most_title_rows_are_passed_over);
	tcase_add_test(tests, a_kmz_is_unpacked);
}
