<?xml version="1.0" encoding="UTF-8" standalone="yes"?>
<Project xmlns="http://schemas.microsoft.com/project">
<SaveVersion>14</SaveVersion><Title>Plan</Title><ScheduleFromStart>1</ScheduleFromStart><StartDate>2027-01-11T07:00:00</StartDate><FinishDate>2027-01-11T07:00:00</FinishDate><CurrencyCode>XXX</CurrencyCode><CalendarUID>1</CalendarUID><MinutesPerDay>480</MinutesPerDay><MinutesPerWeek>2400</MinutesPerWeek><DaysPerMonth>20</DaysPerMonth><DefaultTaskType>1</DefaultTaskType><DurationFormat>5</DurationFormat><WorkFormat>2</WorkFormat><NewTasksAreManual>1</NewTasksAreManual><ProjectExternallyEdited>0</ProjectExternallyEdited>
<ExtendedAttributes>
<ExtendedAttribute><FieldID>188743731</FieldID><FieldName>Text1</FieldName><Alias>Wrenchplan order</Alias></ExtendedAttribute>
<ExtendedAttribute><FieldID>188743734</FieldID><FieldName>Text2</FieldName><Alias>Wrenchplan operation</Alias></ExtendedAttribute>
<ExtendedAttribute><FieldID>188743737</FieldID><FieldName>Text3</FieldName><Alias>Wrenchplan TAG</Alias></ExtendedAttribute>
<ExtendedAttribute><FieldID>188743740</FieldID><FieldName>Text4</FieldName><Alias>Wrenchplan type</Alias></ExtendedAttribute>
<ExtendedAttribute><FieldID>188743743</FieldID><FieldName>Text5</FieldName><Alias>Wrenchplan status</Alias></ExtendedAttribute>
<ExtendedAttribute><FieldID>188743746</FieldID><FieldName>Text6</FieldName><Alias>Wrenchplan whole duration (h)</Alias></ExtendedAttribute>
<ExtendedAttribute><FieldID>188743747</FieldID><FieldName>Text7</FieldName><Alias>Wrenchplan not scheduled</Alias></ExtendedAttribute>
<ExtendedAttribute><FieldID>188743748</FieldID><FieldName>Text8</FieldName><Alias>Stops</Alias></ExtendedAttribute>
<ExtendedAttribute><FieldID>188743749</FieldID><FieldName>Text9</FieldName><Alias>Waiting for</Alias></ExtendedAttribute>
<ExtendedAttribute><FieldID>188743750</FieldID><FieldName>Text10</FieldName><Alias>Ready on</Alias></ExtendedAttribute>
</ExtendedAttributes>
<Calendars>
<Calendar><UID>1</UID><Name>Day</Name><IsBaseCalendar>1</IsBaseCalendar><BaseCalendarUID>-1</BaseCalendarUID><WeekDays>
<WeekDay><DayType>1</DayType><DayWorking>0</DayWorking></WeekDay>
<WeekDay><DayType>2</DayType><DayWorking>1</DayWorking><WorkingTimes>
<WorkingTime><FromTime>07:00:00</FromTime><ToTime>12:00:00</ToTime></WorkingTime>
<WorkingTime><FromTime>12:30:00</FromTime><ToTime>15:30:00</ToTime></WorkingTime>
</WorkingTimes>
</WeekDay>
<WeekDay><DayType>3</DayType><DayWorking>1</DayWorking><WorkingTimes>
<WorkingTime><FromTime>07:00:00</FromTime><ToTime>12:00:00</ToTime></WorkingTime>
<WorkingTime><FromTime>12:30:00</FromTime><ToTime>15:30:00</ToTime></WorkingTime>
</WorkingTimes>
</WeekDay>
<WeekDay><DayType>4</DayType><DayWorking>1</DayWorking><WorkingTimes>
<WorkingTime><FromTime>07:00:00</FromTime><ToTime>12:00:00</ToTime></WorkingTime>
<WorkingTime><FromTime>12:30:00</FromTime><ToTime>15:30:00</ToTime></WorkingTime>
</WorkingTimes>
</WeekDay>
<WeekDay><DayType>5</DayType><DayWorking>1</DayWorking><WorkingTimes>
<WorkingTime><FromTime>07:00:00</FromTime><ToTime>12:00:00</ToTime></WorkingTime>
<WorkingTime><FromTime>12:30:00</FromTime><ToTime>15:30:00</ToTime></WorkingTime>
</WorkingTimes>
</WeekDay>
<WeekDay><DayType>6</DayType><DayWorking>1</DayWorking><WorkingTimes>
<WorkingTime><FromTime>07:00:00</FromTime><ToTime>12:00:00</ToTime></WorkingTime>
<WorkingTime><FromTime>12:30:00</FromTime><ToTime>15:30:00</ToTime></WorkingTime>
</WorkingTimes>
</WeekDay>
<WeekDay><DayType>7</DayType><DayWorking>0</DayWorking></WeekDay>
</WeekDays>
</Calendar>
<Calendar><UID>2</UID><Name>24/7</Name><IsBaseCalendar>1</IsBaseCalendar><BaseCalendarUID>-1</BaseCalendarUID><WeekDays>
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
<Calendar><UID>3</UID><Name>Fitter</Name><IsBaseCalendar>0</IsBaseCalendar><BaseCalendarUID>1</BaseCalendarUID></Calendar>
</Calendars>
<Tasks>
<Task><UID>0</UID><ID>0</ID><Name>Plan</Name><IsNull>0</IsNull><OutlineNumber>0</OutlineNumber><OutlineLevel>0</OutlineLevel><Start>2027-01-11T07:00:00</Start><Summary>1</Summary><Notes>The text below is the whole Wrenchplan plan, with its rules, limits, people and other sheets. Delete it if those should not travel with this file.
[Wrenchplan plan]
eJztVVtT00AUfu+v2MmMDg6iSTq1ik+FCjIFqRQHHYaHbXJI1ya7YbMBKu1/95zNrdXK4JMzTp+S
c93v3B9azrXSCTfOLnPuNMhgksZcOi9bzi3oTCiJAh+pIXF32YMzMlxbbd/1uzuut+N5zO3uuq7z
kjkfZLgi6hBzZCBlW4mQL1DmdZCzz2OQIdek2+czUhqiV8FjpnSI75JAKuJ/UizleQYsT5lRbGtC
TlwUHCsesq1nRHaJHgCQRgRmAtZxoOEucxaIXUPC9ZScXrYuG0Pr3QB91TVDMzZWIkbjq9YVWgV5
ZlTCAhXnicxs7KcVuEsMSqUZmV5wYYSMGKaRyDPg4Yxh2q6QOE1Bc4NJXLYhwVkeQ8HrGRYDz0zB
hkzlOihFBNSyz3nUOEBApE1xNXBaJTaK2yMYfcgCLVJTFNAZAY+Jfd47JHJodYZaKC3MDDltWyZu
cpt5hC2LwhFeZMzgt1CR25NyJWJkZQq/CG0Jjr8GzgGXS2gGf4mGZ1O2p8bOwpZpNce/JaIWE8d1
PfeR7PTzQrXsMp8aBCC0j3rsQBgD2nkUm78m9qcgKBPyC4D2EwEUiTgWsuhxIuoGQzj0T7rY7M2A
oJcTSMblrHnvmcVadyOlmYV8xnhK4168sNKe5LikbQQ1uIEolsC55qEdrn30ERSV9cvBpRl+1Sm8
9m65iPlYxIWKhV8tiOqlNQsDPxb6iZI7B1oQ60CrxCa5WkfnygbnE2kr83d+0LC97KdDZAG6Gkn0
udLFzYQiayKiSfFuM3dVrRJh6mINQaW2RJbqjTNcw1BLP/GkIfZ4BrGQjbIOJuK2Ji8Amh7IApAc
p6rYMxmjxS4hRJguiRX1AauUymg252BzDjbnYHMONufg/z4Hp2XV/3gJLK4Ya89Ekiq74h+qFTP3
CP2b9vfv0dFePx51hz8m+iR5tz8OB6fJ9eB+78NRlmx/HIUQeDf8x7Ttu+70203/yyyVZ069quZ+
6efrWG376CeO3kQ3a/x8/nwXTZ2V6Z57cxydJRjd6N2hudju33TE7eu3993K/BczvzGzr6KZfW2d
GVV1PrXB1mRakK1Fk7cJgC0e5ucCm13dVaeFylz1D34PMZ2071FSblwugT1n+/ayhSofY9Xx2LQW
rcUm/f82/T8BPrlS7Q==
[End]</Notes></Task>
<Task><UID>1</UID><ID>1</ID><Name>Seal</Name><Active>1</Active><Manual>0</Manual><Type>1</Type><IsNull>0</IsNull><OutlineNumber>1</OutlineNumber><OutlineLevel>1</OutlineLevel><Priority>500</Priority><DurationFormat>5</DurationFormat><EffortDriven>0</EffortDriven><Estimated>0</Estimated><Milestone>0</Milestone><Summary>1</Summary><ConstraintType>0</ConstraintType><CalendarUID>-1</CalendarUID><ExtendedAttribute><FieldID>188743731</FieldID><Value>1</Value></ExtendedAttribute>
<ExtendedAttribute><FieldID>188743737</FieldID><Value>P1</Value></ExtendedAttribute>
<ExtendedAttribute><FieldID>188743748</FieldID><Value>yes</Value></ExtendedAttribute>
<ExtendedAttribute><FieldID>188743749</FieldID><Value>Ann</Value></ExtendedAttribute>
<ExtendedAttribute><FieldID>188743750</FieldID><Value>soon</Value></ExtendedAttribute>
</Task>
<Task><UID>2</UID><ID>2</ID><Name>Seal</Name><Active>1</Active><Manual>1</Manual><Type>1</Type><IsNull>0</IsNull><OutlineNumber>1.1</OutlineNumber><OutlineLevel>2</OutlineLevel><Priority>500</Priority><Duration>PT2H0M0S</Duration><DurationFormat>5</DurationFormat><Work>PT2H0M0S</Work><EffortDriven>0</EffortDriven><Estimated>0</Estimated><Milestone>0</Milestone><Summary>0</Summary><PercentComplete>0</PercentComplete><ActualDuration>PT0H0M0S</ActualDuration><RemainingDuration>PT2H0M0S</RemainingDuration><ConstraintType>0</ConstraintType><CalendarUID>1</CalendarUID><ExtendedAttribute><FieldID>188743731</FieldID><Value>1</Value></ExtendedAttribute>
<ExtendedAttribute><FieldID>188743734</FieldID><Value>0010</Value></ExtendedAttribute>
<ExtendedAttribute><FieldID>188743747</FieldID><Value>not scheduled</Value></ExtendedAttribute>
<ExtendedAttribute><FieldID>188743748</FieldID><Value>2</Value></ExtendedAttribute>
<ManualDuration>PT2H0M0S</ManualDuration></Task>
<Task><UID>3</UID><ID>3</ID><Name>Fan</Name><Active>1</Active><Manual>0</Manual><Type>1</Type><IsNull>0</IsNull><OutlineNumber>2</OutlineNumber><OutlineLevel>1</OutlineLevel><Priority>500</Priority><DurationFormat>5</DurationFormat><EffortDriven>0</EffortDriven><Estimated>0</Estimated><Milestone>0</Milestone><Summary>1</Summary><ConstraintType>0</ConstraintType><CalendarUID>-1</CalendarUID><ExtendedAttribute><FieldID>188743731</FieldID><Value>2</Value></ExtendedAttribute>
<ExtendedAttribute><FieldID>188743737</FieldID><Value>K1</Value></ExtendedAttribute>
<ExtendedAttribute><FieldID>188743748</FieldID><Value>ask Bob</Value></ExtendedAttribute>
</Task>
<Task><UID>4</UID><ID>4</ID><Name>Fan</Name><Active>1</Active><Manual>1</Manual><Type>1</Type><IsNull>0</IsNull><OutlineNumber>2.1</OutlineNumber><OutlineLevel>2</OutlineLevel><Priority>500</Priority><Duration>PT3H0M0S</Duration><DurationFormat>5</DurationFormat><Work>PT3H0M0S</Work><EffortDriven>0</EffortDriven><Estimated>0</Estimated><Milestone>0</Milestone><Summary>0</Summary><PercentComplete>0</PercentComplete><ActualDuration>PT0H0M0S</ActualDuration><RemainingDuration>PT3H0M0S</RemainingDuration><ConstraintType>0</ConstraintType><CalendarUID>1</CalendarUID><ExtendedAttribute><FieldID>188743731</FieldID><Value>2</Value></ExtendedAttribute>
<ExtendedAttribute><FieldID>188743734</FieldID><Value>0010</Value></ExtendedAttribute>
<ExtendedAttribute><FieldID>188743747</FieldID><Value>not scheduled</Value></ExtendedAttribute>
<ManualDuration>PT3H0M0S</ManualDuration></Task>
</Tasks>
<Resources>
<Resource><UID>1</UID><ID>1</ID><Name>Fitter</Name><Type>1</Type><IsNull>0</IsNull><Code>Fitter</Code><Group>Trade</Group><MaxUnits>2</MaxUnits><CalendarUID>3</CalendarUID></Resource>
</Resources>
<Assignments>
<Assignment><UID>1</UID><TaskUID>2</TaskUID><ResourceUID>1</ResourceUID><PercentWorkComplete>0</PercentWorkComplete><ActualWork>PT0H0M0S</ActualWork><RemainingWork>PT2H0M0S</RemainingWork><Units>1</Units><Work>PT2H0M0S</Work></Assignment>
<Assignment><UID>2</UID><TaskUID>4</TaskUID><ResourceUID>1</ResourceUID><PercentWorkComplete>0</PercentWorkComplete><ActualWork>PT0H0M0S</ActualWork><RemainingWork>PT3H0M0S</RemainingWork><Units>1</Units><Work>PT3H0M0S</Work></Assignment>
</Assignments>
</Project>
