<FDSNStationXML><Network code='XX'><Station code='A' startDate='2021-01-01'><Latitude>56.5</Latitude><Longitude>-8.25</Longitude><Site><Name>Bank</Name></Site></Station></Network></FDSNStationXML>
