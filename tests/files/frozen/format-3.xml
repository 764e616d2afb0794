<?xml version="1.0" encoding="UTF-8" standalone="yes"?>
<Project xmlns="http://schemas.microsoft.com/project">
<SaveVersion>14</SaveVersion><Title>Format 3</Title><ScheduleFromStart>1</ScheduleFromStart><StartDate>2027-01-11T00:00:00</StartDate><FinishDate>2027-01-15T10:00:00</FinishDate><CurrencyCode>XXX</CurrencyCode><CalendarUID>1</CalendarUID><MinutesPerDay>480</MinutesPerDay><MinutesPerWeek>2400</MinutesPerWeek><DaysPerMonth>20</DaysPerMonth><DefaultTaskType>1</DefaultTaskType><DurationFormat>5</DurationFormat><WorkFormat>2</WorkFormat><NewTasksAreManual>1</NewTasksAreManual><ProjectExternallyEdited>0</ProjectExternallyEdited>
<ExtendedAttributes>
<ExtendedAttribute><FieldID>188743731</FieldID><FieldName>Text1</FieldName><Alias>Wrenchplan order</Alias></ExtendedAttribute>
<ExtendedAttribute><FieldID>188743734</FieldID><FieldName>Text2</FieldName><Alias>Wrenchplan operation</Alias></ExtendedAttribute>
<ExtendedAttribute><FieldID>188743737</FieldID><FieldName>Text3</FieldName><Alias>Wrenchplan TAG</Alias></ExtendedAttribute>
<ExtendedAttribute><FieldID>188743740</FieldID><FieldName>Text4</FieldName><Alias>Wrenchplan type</Alias></ExtendedAttribute>
<ExtendedAttribute><FieldID>188743743</FieldID><FieldName>Text5</FieldName><Alias>Wrenchplan status</Alias></ExtendedAttribute>
<ExtendedAttribute><FieldID>188743746</FieldID><FieldName>Text6</FieldName><Alias>Wrenchplan whole duration (h)</Alias></ExtendedAttribute>
<ExtendedAttribute><FieldID>188743747</FieldID><FieldName>Text7</FieldName><Alias>Wrenchplan not scheduled</Alias></ExtendedAttribute>
</ExtendedAttributes>
<Calendars>
<Calendar><UID>1</UID><Name>Day</Name><IsBaseCalendar>1</IsBaseCalendar><BaseCalendarUID>-1</BaseCalendarUID><WeekDays>
<WeekDay><DayType>1</DayType><DayWorking>0</DayWorking></WeekDay>
<WeekDay><DayType>2</DayType><DayWorking>1</DayWorking><WorkingTimes>
<WorkingTime><FromTime>08:00:00</FromTime><ToTime>12:00:00</ToTime></WorkingTime>
<WorkingTime><FromTime>13:00:00</FromTime><ToTime>17:00:00</ToTime></WorkingTime>
</WorkingTimes>
</WeekDay>
<WeekDay><DayType>3</DayType><DayWorking>1</DayWorking><WorkingTimes>
<WorkingTime><FromTime>08:00:00</FromTime><ToTime>12:00:00</ToTime></WorkingTime>
<WorkingTime><FromTime>13:00:00</FromTime><ToTime>17:00:00</ToTime></WorkingTime>
</WorkingTimes>
</WeekDay>
<WeekDay><DayType>4</DayType><DayWorking>1</DayWorking><WorkingTimes>
<WorkingTime><FromTime>08:00:00</FromTime><ToTime>12:00:00</ToTime></WorkingTime>
<WorkingTime><FromTime>13:00:00</FromTime><ToTime>17:00:00</ToTime></WorkingTime>
</WorkingTimes>
</WeekDay>
<WeekDay><DayType>5</DayType><DayWorking>1</DayWorking><WorkingTimes>
<WorkingTime><FromTime>08:00:00</FromTime><ToTime>12:00:00</ToTime></WorkingTime>
<WorkingTime><FromTime>13:00:00</FromTime><ToTime>17:00:00</ToTime></WorkingTime>
</WorkingTimes>
</WeekDay>
<WeekDay><DayType>6</DayType><DayWorking>1</DayWorking><WorkingTimes>
<WorkingTime><FromTime>08:00:00</FromTime><ToTime>12:00:00</ToTime></WorkingTime>
<WorkingTime><FromTime>13:00:00</FromTime><ToTime>17:00:00</ToTime></WorkingTime>
</WorkingTimes>
</WeekDay>
<WeekDay><DayType>7</DayType><DayWorking>0</DayWorking></WeekDay>
</WeekDays>
</Calendar>
<Calendar><UID>2</UID><Name>Cleaning</Name><IsBaseCalendar>1</IsBaseCalendar><BaseCalendarUID>-1</BaseCalendarUID><WeekDays>
<WeekDay><DayType>1</DayType><DayWorking>0</DayWorking></WeekDay>
<WeekDay><DayType>2</DayType><DayWorking>0</DayWorking></WeekDay>
<WeekDay><DayType>3</DayType><DayWorking>0</DayWorking></WeekDay>
<WeekDay><DayType>4</DayType><DayWorking>0</DayWorking></WeekDay>
<WeekDay><DayType>5</DayType><DayWorking>0</DayWorking></WeekDay>
<WeekDay><DayType>6</DayType><DayWorking>1</DayWorking><WorkingTimes>
<WorkingTime><FromTime>08:00:00</FromTime><ToTime>12:00:00</ToTime></WorkingTime>
</WorkingTimes>
</WeekDay>
<WeekDay><DayType>7</DayType><DayWorking>0</DayWorking></WeekDay>
</WeekDays>
</Calendar>
<Calendar><UID>3</UID><Name>24/7</Name><IsBaseCalendar>1</IsBaseCalendar><BaseCalendarUID>-1</BaseCalendarUID><WeekDays>
<WeekDay><DayType>1</DayType><DayWorking>1</DayWorking><WorkingTimes>
<WorkingTime><FromTime>00:00:00</FromTime><ToTime>00:00:00</ToTime></WorkingTime>
</WorkingTimes>
</WeekDay>
<WeekDay><DayType>2</DayType><DayWorking>1</DayWorking><WorkingTimes>
<WorkingTime><FromTime>00:00:00</FromTime><ToTime>00:00:00</ToTime></WorkingTime>
</WorkingTimes>
</WeekDay>
<WeekDay><DayType>3</DayType><DayWorking>1</DayWorking><WorkingTimes>
<WorkingTime><FromTime>00:00:00</FromTime><ToTime>00:00:00</ToTime></WorkingTime>
</WorkingTimes>
</WeekDay>
<WeekDay><DayType>4</DayType><DayWorking>1</DayWorking><WorkingTimes>
<WorkingTime><FromTime>00:00:00</FromTime><ToTime>00:00:00</ToTime></WorkingTime>
</WorkingTimes>
</WeekDay>
<WeekDay><DayType>5</DayType><DayWorking>1</DayWorking><WorkingTimes>
<WorkingTime><FromTime>00:00:00</FromTime><ToTime>00:00:00</ToTime></WorkingTime>
</WorkingTimes>
</WeekDay>
<WeekDay><DayType>6</DayType><DayWorking>1</DayWorking><WorkingTimes>
<WorkingTime><FromTime>00:00:00</FromTime><ToTime>00:00:00</ToTime></WorkingTime>
</WorkingTimes>
</WeekDay>
<WeekDay><DayType>7</DayType><DayWorking>1</DayWorking><WorkingTimes>
<WorkingTime><FromTime>00:00:00</FromTime><ToTime>00:00:00</ToTime></WorkingTime>
</WorkingTimes>
</WeekDay>
</WeekDays>
</Calendar>
<Calendar><UID>4</UID><Name>Fitter</Name><IsBaseCalendar>0</IsBaseCalendar><BaseCalendarUID>1</BaseCalendarUID></Calendar>
<Calendar><UID>5</UID><Name>Welder</Name><IsBaseCalendar>0</IsBaseCalendar><BaseCalendarUID>1</BaseCalendarUID></Calendar>
</Calendars>
<Tasks>
<Task><UID>0</UID><ID>0</ID><Name>Format 3</Name><IsNull>0</IsNull><OutlineNumber>0</OutlineNumber><OutlineLevel>0</OutlineLevel><Start>2027-01-11T00:00:00</Start><Summary>1</Summary><Notes>The text below is the whole Wrenchplan plan, with its rules, limits, people and other sheets. Delete it if those should not travel with this file.
[Wrenchplan plan]
eJztVktP20AQvudXrCxVohJUtkN49RRCwwEKURoph4rDxh7IKs6utd4QRYj/3pn1Iy87CVIBqc2B
x86sZ7557XwvNedR6TE3zgVzphpkMIwjLp3DmvMMOhFKoqKOpw5JL9iLc8fHQJfb9jNWdw6Z88tw
bS34rn965HpHnkfiHzJcEjbSuxCzg7GQX1HnNVByrXhE9/pKj/ggArrV4hHIkGuSX/EZiTroQ/CI
KR0iMlJIRfI7xWI+SYBNYmYUOxiSYRcVt4qH7OALHc/pfANAN57ADEFnitPGKwZ3n5v8XXtJD2Te
xnAFSaBFbNJMOF2QMGUJIGJU9prXJOx4TQtQC6WFmdmM2aSYicV5H4NMQ1exFcwgcdDvgi+/xNc9
VmDIJxELtXiGJX+Xb/N3a0Ppc2GEfGJYcBJSEGwkDKm6wMMZS90W5aozz71w3RWk9RKkfYhCNtA8
GIFZwJm63QpzBVcMeoyolr0el9Yi5kKzAU8wnYvZaW13+1p7oLqjL07mymtfqK3EtRAmqSRrM5/6
DyC0hj3WFsbg9xXFWJ2ROnPPKL+obAspkuEO2V/H5Zfh8qpwNR9NZsitgpn1TDpcZahTXJWovXXU
/m7ZrC+i9t+cTa++EddJRS9vx7WSTer2Klz94YxJZVgSDCGcRGAfQGGYSNh03uasusf/KpqlB6c0
a42NPYja8/WsrePcpQfnOHfvweyhK4V9vgl2Njp2yG+FHNn5pkMXa5IPO/1P39m9oCdSYnXI4k8Y
D7INgy/7d4Yo6Jd9VZqGRcATQuOn5ruQqIkO5lazs92RRQffiHQX9jQPswUX82D+PC3sqjPXpnvR
zjx3m+x4KaDmMxcRH4goldqw83WagyxZr/jHhvxTyaO2Fja1Wo1JVLRIT9my+UVPvM1OMaCZndNS
Oy1McF6K3NhOgGz0Pf6UB7m0hVZ2BzYFMC9vNhaotKTfGhbOyl7nyItMZmpZf7lF31rXZz2J4180
ZR+LqqalsPOIF5fGyVLwheZ4yXf6eWleUwgdULHtfwuhOUiQ+0EBiVhecbjEDRthworLOhgSI8nh
A8wHLAlAcly9dHaaCSM2KfEZPGQuqZXlXvmlLOR/mIPuOeeec34S5/xE4viu7O9dKdyHMrLPpFV7
brTnRv8VN/ow0oNcQEMC2q7PStJTe6i92p8/87pQFQ==
[End]</Notes></Task>
<Task><UID>1</UID><ID>1</ID><Name>Renew seal</Name><Active>1</Active><Manual>0</Manual><Type>1</Type><IsNull>0</IsNull><OutlineNumber>1</OutlineNumber><OutlineLevel>1</OutlineLevel><Priority>500</Priority><Start>2027-01-13T08:00:00</Start><Finish>2027-01-13T11:00:00</Finish><DurationFormat>5</DurationFormat><EffortDriven>0</EffortDriven><Estimated>0</Estimated><Milestone>0</Milestone><Summary>1</Summary><ConstraintType>0</ConstraintType><CalendarUID>-1</CalendarUID><ExtendedAttribute><FieldID>188743731</FieldID><Value>1</Value></ExtendedAttribute>
<ExtendedAttribute><FieldID>188743737</FieldID><Value>P1A</Value></ExtendedAttribute>
</Task>
<Task><UID>2</UID><ID>2</ID><Name>1/10</Name><Active>1</Active><Manual>1</Manual><Type>1</Type><IsNull>0</IsNull><OutlineNumber>1.1</OutlineNumber><OutlineLevel>2</OutlineLevel><Priority>500</Priority><Start>2027-01-13T08:00:00</Start><Finish>2027-01-13T10:00:00</Finish><Duration>PT2H0M0S</Duration><DurationFormat>5</DurationFormat><Work>PT2H0M0S</Work><EffortDriven>0</EffortDriven><Estimated>0</Estimated><Milestone>0</Milestone><Summary>0</Summary><PercentComplete>0</PercentComplete><ActualDuration>PT0H0M0S</ActualDuration><RemainingDuration>PT2H0M0S</RemainingDuration><ConstraintType>0</ConstraintType><CalendarUID>1</CalendarUID><ExtendedAttribute><FieldID>188743731</FieldID><Value>1</Value></ExtendedAttribute>
<ExtendedAttribute><FieldID>188743734</FieldID><Value>10</Value></ExtendedAttribute>
<ManualStart>2027-01-13T08:00:00</ManualStart><ManualFinish>2027-01-13T10:00:00</ManualFinish><ManualDuration>PT2H0M0S</ManualDuration></Task>
<Task><UID>3</UID><ID>3</ID><Name>1/20</Name><Active>1</Active><Manual>1</Manual><Type>1</Type><IsNull>0</IsNull><OutlineNumber>1.2</OutlineNumber><OutlineLevel>2</OutlineLevel><Priority>500</Priority><Start>2027-01-13T10:00:00</Start><Finish>2027-01-13T11:00:00</Finish><Duration>PT1H0M0S</Duration><DurationFormat>5</DurationFormat><Work>PT1H0M0S</Work><EffortDriven>0</EffortDriven><Estimated>0</Estimated><Milestone>0</Milestone><Summary>0</Summary><PercentComplete>0</PercentComplete><ActualDuration>PT0H0M0S</ActualDuration><RemainingDuration>PT1H0M0S</RemainingDuration><ConstraintType>0</ConstraintType><CalendarUID>1</CalendarUID><PredecessorLink><PredecessorUID>2</PredecessorUID><Type>1</Type><CrossProject>0</CrossProject><LinkLag>0</LinkLag><LagFormat>5</LagFormat></PredecessorLink>
<ExtendedAttribute><FieldID>188743731</FieldID><Value>1</Value></ExtendedAttribute>
<ExtendedAttribute><FieldID>188743734</FieldID><Value>20</Value></ExtendedAttribute>
<ManualStart>2027-01-13T10:00:00</ManualStart><ManualFinish>2027-01-13T11:00:00</ManualFinish><ManualDuration>PT1H0M0S</ManualDuration></Task>
<Task><UID>4</UID><ID>4</ID><Name>Overhaul drive</Name><Active>1</Active><Manual>0</Manual><Type>1</Type><IsNull>0</IsNull><OutlineNumber>2</OutlineNumber><OutlineLevel>1</OutlineLevel><Priority>500</Priority><Start>2027-01-13T13:00:00</Start><Finish>2027-01-13T16:00:00</Finish><DurationFormat>5</DurationFormat><EffortDriven>0</EffortDriven><Estimated>0</Estimated><Milestone>0</Milestone><Summary>1</Summary><ConstraintType>4</ConstraintType><CalendarUID>-1</CalendarUID><ConstraintDate>2027-01-13T10:00:00</ConstraintDate><ExtendedAttribute><FieldID>188743731</FieldID><Value>2</Value></ExtendedAttribute>
<ExtendedAttribute><FieldID>188743737</FieldID><Value>P1B</Value></ExtendedAttribute>
</Task>
<Task><UID>5</UID><ID>5</ID><Name>2/10</Name><Active>1</Active><Manual>1</Manual><Type>1</Type><IsNull>0</IsNull><OutlineNumber>2.1</OutlineNumber><OutlineLevel>2</OutlineLevel><Priority>500</Priority><Start>2027-01-13T13:00:00</Start><Finish>2027-01-13T16:00:00</Finish><Duration>PT3H0M0S</Duration><DurationFormat>5</DurationFormat><Work>PT6H0M0S</Work><EffortDriven>0</EffortDriven><Estimated>0</Estimated><Milestone>0</Milestone><Summary>0</Summary><PercentComplete>0</PercentComplete><ActualDuration>PT0H0M0S</ActualDuration><RemainingDuration>PT3H0M0S</RemainingDuration><ConstraintType>0</ConstraintType><CalendarUID>1</CalendarUID><ExtendedAttribute><FieldID>188743731</FieldID><Value>2</Value></ExtendedAttribute>
<ExtendedAttribute><FieldID>188743734</FieldID><Value>10</Value></ExtendedAttribute>
<ManualStart>2027-01-13T13:00:00</ManualStart><ManualFinish>2027-01-13T16:00:00</ManualFinish><ManualDuration>PT3H0M0S</ManualDuration></Task>
<Task><UID>6</UID><ID>6</ID><Name>Weld bracket</Name><Active>1</Active><Manual>0</Manual><Type>1</Type><IsNull>0</IsNull><OutlineNumber>3</OutlineNumber><OutlineLevel>1</OutlineLevel><Priority>500</Priority><DurationFormat>5</DurationFormat><EffortDriven>0</EffortDriven><Estimated>0</Estimated><Milestone>0</Milestone><Summary>1</Summary><ConstraintType>0</ConstraintType><CalendarUID>-1</CalendarUID><ExtendedAttribute><FieldID>188743731</FieldID><Value>3</Value></ExtendedAttribute>
<ExtendedAttribute><FieldID>188743737</FieldID><Value>L1</Value></ExtendedAttribute>
</Task>
<Task><UID>7</UID><ID>7</ID><Name>3/10</Name><Active>1</Active><Manual>1</Manual><Type>1</Type><IsNull>0</IsNull><OutlineNumber>3.1</OutlineNumber><OutlineLevel>2</OutlineLevel><Priority>500</Priority><Duration>PT1H0M0S</Duration><DurationFormat>5</DurationFormat><Work>PT1H0M0S</Work><EffortDriven>0</EffortDriven><Estimated>0</Estimated><Milestone>0</Milestone><Summary>0</Summary><PercentComplete>0</PercentComplete><ActualDuration>PT0H0M0S</ActualDuration><RemainingDuration>PT1H0M0S</RemainingDuration><ConstraintType>0</ConstraintType><CalendarUID>1</CalendarUID><ExtendedAttribute><FieldID>188743731</FieldID><Value>3</Value></ExtendedAttribute>
<ExtendedAttribute><FieldID>188743734</FieldID><Value>10</Value></ExtendedAttribute>
<ExtendedAttribute><FieldID>188743747</FieldID><Value>it is waiting for permit</Value></ExtendedAttribute>
<ManualDuration>PT1H0M0S</ManualDuration></Task>
<Task><UID>8</UID><ID>8</ID><Name>Repair bases</Name><Active>1</Active><Manual>0</Manual><Type>1</Type><IsNull>0</IsNull><OutlineNumber>4</OutlineNumber><OutlineLevel>1</OutlineLevel><Priority>500</Priority><Start>2027-01-15T08:00:00</Start><Finish>2027-01-15T10:00:00</Finish><DurationFormat>5</DurationFormat><EffortDriven>0</EffortDriven><Estimated>0</Estimated><Milestone>0</Milestone><Summary>1</Summary><ConstraintType>0</ConstraintType><CalendarUID>-1</CalendarUID><ExtendedAttribute><FieldID>188743731</FieldID><Value>4</Value></ExtendedAttribute>
<ExtendedAttribute><FieldID>188743737</FieldID><Value>P1C</Value></ExtendedAttribute>
</Task>
<Task><UID>9</UID><ID>9</ID><Name>4/10</Name><Active>1</Active><Manual>1</Manual><Type>1</Type><IsNull>0</IsNull><OutlineNumber>4.1</OutlineNumber><OutlineLevel>2</OutlineLevel><Priority>500</Priority><Start>2027-01-15T08:00:00</Start><Finish>2027-01-15T09:00:00</Finish><Duration>PT1H0M0S</Duration><DurationFormat>5</DurationFormat><Work>PT1H0M0S</Work><EffortDriven>0</EffortDriven><Estimated>0</Estimated><Milestone>0</Milestone><Summary>0</Summary><PercentComplete>0</PercentComplete><ActualDuration>PT0H0M0S</ActualDuration><RemainingDuration>PT1H0M0S</RemainingDuration><ConstraintType>0</ConstraintType><CalendarUID>1</CalendarUID><ExtendedAttribute><FieldID>188743731</FieldID><Value>4</Value></ExtendedAttribute>
<ExtendedAttribute><FieldID>188743734</FieldID><Value>10</Value></ExtendedAttribute>
<ManualStart>2027-01-15T08:00:00</ManualStart><ManualFinish>2027-01-15T09:00:00</ManualFinish><ManualDuration>PT1H0M0S</ManualDuration></Task>
<Task><UID>10</UID><ID>10</ID><Name>4/20</Name><Active>1</Active><Manual>1</Manual><Type>1</Type><IsNull>0</IsNull><OutlineNumber>4.2</OutlineNumber><OutlineLevel>2</OutlineLevel><Priority>500</Priority><Start>2027-01-15T09:00:00</Start><Finish>2027-01-15T10:00:00</Finish><Duration>PT1H0M0S</Duration><DurationFormat>5</DurationFormat><Work>PT1H0M0S</Work><EffortDriven>0</EffortDriven><Estimated>0</Estimated><Milestone>0</Milestone><Summary>0</Summary><PercentComplete>0</PercentComplete><ActualDuration>PT0H0M0S</ActualDuration><RemainingDuration>PT1H0M0S</RemainingDuration><ConstraintType>0</ConstraintType><CalendarUID>1</CalendarUID><PredecessorLink><PredecessorUID>9</PredecessorUID><Type>1</Type><CrossProject>0</CrossProject><LinkLag>0</LinkLag><LagFormat>5</LagFormat></PredecessorLink>
<ExtendedAttribute><FieldID>188743731</FieldID><Value>4</Value></ExtendedAttribute>
<ExtendedAttribute><FieldID>188743734</FieldID><Value>20</Value></ExtendedAttribute>
<ManualStart>2027-01-15T09:00:00</ManualStart><ManualFinish>2027-01-15T10:00:00</ManualFinish><ManualDuration>PT1H0M0S</ManualDuration></Task>
</Tasks>
<Resources>
<Resource><UID>1</UID><ID>1</ID><Name>Fitter</Name><Type>1</Type><IsNull>0</IsNull><Code>Fitter</Code><Group>Trade</Group><MaxUnits>3</MaxUnits><CalendarUID>4</CalendarUID></Resource>
<Resource><UID>2</UID><ID>2</ID><Name>Welder</Name><Type>1</Type><IsNull>0</IsNull><Code>Welder</Code><Group>Trade</Group><MaxUnits>1</MaxUnits><CalendarUID>5</CalendarUID></Resource>
</Resources>
<Assignments>
<Assignment><UID>1</UID><TaskUID>2</TaskUID><ResourceUID>1</ResourceUID><PercentWorkComplete>0</PercentWorkComplete><ActualWork>PT0H0M0S</ActualWork><Finish>2027-01-13T10:00:00</Finish><RemainingWork>PT2H0M0S</RemainingWork><Start>2027-01-13T08:00:00</Start><Units>1</Units><Work>PT2H0M0S</Work></Assignment>
<Assignment><UID>2</UID><TaskUID>3</TaskUID><ResourceUID>1</ResourceUID><PercentWorkComplete>0</PercentWorkComplete><ActualWork>PT0H0M0S</ActualWork><Finish>2027-01-13T11:00:00</Finish><RemainingWork>PT1H0M0S</RemainingWork><Start>2027-01-13T10:00:00</Start><Units>1</Units><Work>PT1H0M0S</Work></Assignment>
<Assignment><UID>3</UID><TaskUID>5</TaskUID><ResourceUID>1</ResourceUID><PercentWorkComplete>0</PercentWorkComplete><ActualWork>PT0H0M0S</ActualWork><Finish>2027-01-13T16:00:00</Finish><RemainingWork>PT6H0M0S</RemainingWork><Start>2027-01-13T13:00:00</Start><Units>2</Units><Work>PT6H0M0S</Work></Assignment>
<Assignment><UID>4</UID><TaskUID>7</TaskUID><ResourceUID>2</ResourceUID><PercentWorkComplete>0</PercentWorkComplete><ActualWork>PT0H0M0S</ActualWork><RemainingWork>PT1H0M0S</RemainingWork><Units>1</Units><Work>PT1H0M0S</Work></Assignment>
<Assignment><UID>5</UID><TaskUID>9</TaskUID><ResourceUID>2</ResourceUID><PercentWorkComplete>0</PercentWorkComplete><ActualWork>PT0H0M0S</ActualWork><Finish>2027-01-15T09:00:00</Finish><RemainingWork>PT1H0M0S</RemainingWork><Start>2027-01-15T08:00:00</Start><Units>1</Units><Work>PT1H0M0S</Work></Assignment>
<Assignment><UID>6</UID><TaskUID>10</TaskUID><ResourceUID>2</ResourceUID><PercentWorkComplete>0</PercentWorkComplete><ActualWork>PT0H0M0S</ActualWork><Finish>2027-01-15T10:00:00</Finish><RemainingWork>PT1H0M0S</RemainingWork><Start>2027-01-15T09:00:00</Start><Units>1</Units><Work>PT1H0M0S</Work></Assignment>
</Assignments>
</Project>
